import { nextTurn } from "./time.ts";

/**
 * Lets many searches each ask one question at a time, while one process answers them all. Questions
 * gather while a batch runs. Each is asked once, and its answer is kept.
 */
export function batched<Question, Answer>(
  keyOf: (question: Question) => string,
  answerAll: (questions: Question[]) => Promise<Answer[]>,
): (question: Question) => Promise<Answer> {
  const known = new Map<string, Promise<Answer>>();
  let next: { questions: Question[]; answers: Promise<Answer[]> } | undefined;
  let last: Promise<unknown> = Promise.resolve();

  async function runAfter(earlier: Promise<unknown>, questions: Question[]): Promise<Answer[]> {
    await earlier;
    // Everyone who can get as far as a question does so first.
    await nextTurn();
    next = undefined;
    return await answerAll(questions);
  }

  return (question) => {
    const key = keyOf(question);
    let answer = known.get(key);
    if (answer) return answer;
    if (!next) {
      const questions: Question[] = [];
      next = { questions, answers: runAfter(last, questions) };
      last = next.answers.catch(() => {});
    }
    const index = next.questions.push(question) - 1;
    known.set(key, answer = next.answers.then((answers) => answers[index] as Answer));
    return answer;
  };
}

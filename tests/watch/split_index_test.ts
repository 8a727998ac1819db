import { IndexSnapshot } from "../../src/git/files/index_snapshot.ts";
import { assertEquals, test } from "../support/test.ts";

for (const version of [2, 4]) {
  test(`a split index of version ${version} reads as git joins it`, async (box) => {
    // Whole words of its bitmaps are set, clear and mixed.
    await box.sh(`repository; mkdir d; touch d/{1000..1999}; commit
      git config splitIndex.maxPercentChange 100
      git update-index --index-version=${version}; git update-index --split-index
      git rm -q d/{1100..1300} d/1777; git update-index --skip-worktree d/1900
      put x d/{1400..1600} d/1800 d/1250x d/0 z; git add -A
      cp .git/index ../split; cp .git/sharedindex.* ..; git update-index --no-split-index`);
    const [split, whole] = [`${box.path}/split`, `${box.repo}/.git/index`]
      .map((path) => IndexSnapshot.read(path, 20));
    assertEquals(split.size, Number(await box.sh("git ls-files | wc -l")));
    assertEquals(split.differences(whole, Infinity), []);
  });
}

// Stands in for @std/streams/delimiter-stream where JSR is out of reach. One-byte delimiters only.
import "./mark.ts";

export class DelimiterStream extends TransformStream<Uint8Array, Uint8Array> {
  constructor([delimiter = 0]: Uint8Array) {
    let rest: Uint8Array = new Uint8Array();
    super({
      transform(chunk, controller): void {
        const bytes = new Uint8Array(rest.length + chunk.length);
        bytes.set(rest);
        bytes.set(chunk, rest.length);
        let start = 0;
        for (let end; (end = bytes.indexOf(delimiter, start)) !== -1; start = end + 1) {
          controller.enqueue(bytes.subarray(start, end));
        }
        rest = bytes.subarray(start);
      },
      flush(controller): void {
        controller.enqueue(rest);
      },
    });
  }
}

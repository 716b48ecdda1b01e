"""Times calls of `Archive` that arrive as lines of JSON. It uses only what every release has, so any can run it."""

import json
import sys
import time

from wordspot import Archive


def main() -> None:
    with Archive(sys.argv[1]) as archive:
        for method, argument, options in map(json.loads, sys.stdin):
            began_s = time.perf_counter()
            found = getattr(archive, method)(argument, **options)
            answer = {"wall_s": time.perf_counter() - began_s}
            if method == "detect":
                fields = ("recording", "channel", "start_s", "end_s", "probability")
                answer["hits"] = {
                    term: [{name: getattr(hit, name) for name in fields} for hit in hits]
                    for term, hits in found.items()
                }
            print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()

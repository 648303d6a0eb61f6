"""The adapter for one implementation: python -m benchmarks.implementations NAME."""

import json
import sys

from benchmarks.implementations import IMPLEMENTATIONS

for line in sys.stdin:
    request = json.loads(line)
    reply = IMPLEMENTATIONS[sys.argv[1]].reply(request)
    print(json.dumps({"id": request["id"], **reply}), flush=True)

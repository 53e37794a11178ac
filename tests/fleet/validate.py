"""Prints, for each line of JSON on stdin, its first fault under a schema, or "ok".

With --strict a field that the schema does not name is a fault too.
"""

import json
import sys
from pathlib import Path

from jsonschema import Draft202012Validator

schema = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
Draft202012Validator.check_schema(schema)
if "--strict" in sys.argv:
    for shape in [schema, *schema["$defs"].values()]:
        shape["additionalProperties"] = False
validator = Draft202012Validator(schema)
for line in sys.stdin.buffer:
    print(next((ascii(fault.message[:200]) for fault in validator.iter_errors(json.loads(line))), "ok"))

"""The reference engine over stdio, misbehaving on request: scripted.py HOW [TRIGGER [FILE]].

It misbehaves at each request whose line holds TRIGGER. For a planted fault, TRIGGER is its name and FILE
its rulebook.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

from matchproof.reference_engine import create_engine
from matchproof.rulebook.library import using
from matchproof.selftest.faults.catalogue import faults

how, trigger, file = [*sys.argv[1:], "", ""][:3]
engine = create_engine()
if how == "fault":
    with using([file] if file else []):
        engine = faults()[trigger].engine()
elif how == "reading":
    engine = create_engine(**dict([trigger.split("=")]))

for line in sys.stdin:
    request = json.loads(line)
    withheld = how == "answer" and trigger in line and "unsupported" in file
    reply = {} if withheld else engine.handle(request)
    if how == "claims" and request["op"] == "hello":
        reply["capabilities"] = trigger.split(",")
    elif how == "named" and request["op"] == "hello":
        reply["name"] = trigger
    elif trigger in line:
        if how == "crash":
            sys.exit("first words\nlast words")
        if how == "hang":
            if file:
                child = subprocess.Popen(["sleep", "600"])
                Path(file).write_text(f"{os.getpid()} {child.pid}")
            time.sleep(600)
        if how == "answer":
            print(file, flush=True)
            continue
    print(json.dumps(reply), flush=True)

"""Starts a worker's Python, as a script: worker_launcher.py [ARGUMENT]...

In a session of its own, a worker hears of Ctrl-C once, from the controller, and can close its engine in peace.
With -P, no file in the user's folder can pass for a module that it needs.
"""

import os
import sys

if __name__ == "__main__":
    os.setsid()
    os.execv(sys.executable, [sys.executable, "-P", *sys.argv[1:]])

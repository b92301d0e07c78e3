"""Tests that need more than the Python packages: .ci/install-engines installs it all."""

import os
import shutil

import pytest


def need(present, what):
    """Skip unless it is present. With MATCHPROOF_NO_SKIP=1, fail instead."""
    if not present:
        give_up = pytest.fail if os.environ.get("MATCHPROOF_NO_SKIP") == "1" else pytest.skip
        give_up(f"needs {what}, which .ci/install-engines installs")


def need_program(name):
    need(shutil.which(name), name)

"""Runs one command of the command line in a process of its own, and lets a fault strike before its n-th step.

A step is a call to a database or the file system from a place in the code that has not made one before.
"""

import multiprocessing
import os
import resource
import signal
import socket
import sqlite3
import subprocess
import sys
import traceback
from dataclasses import dataclass
from pathlib import Path

import psycopg2.extensions
from click.testing import CliRunner

from geostrata.plugin.cli.main import main

CALLS = {"execute", "executemany", "commit", "copy_expert", "fetchmany", "fsync", "link", "unlink"}

# Starting Python afresh for each of some thousand commands would take longer than the commands.
_PROCESSES = multiprocessing.get_context("forkserver")
_PROCESSES.set_forkserver_preload(["pytest", "click.testing", "geostrata.plugin.cli.main"])


def kill_client(_connection):
    os.kill(os.getpid(), signal.SIGKILL)


def cut_connection(connection):
    with socket.socket(fileno=os.dup(connection.fileno())) as line:
        line.shutdown(socket.SHUT_RDWR)


def stop_server(connection):
    """The server answers the death of one of its processes by ending all others and recovering from its log."""
    os.kill(connection.get_backend_pid(), signal.SIGKILL)


def fill_client_disk(_connection):
    resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))


def fill_server_disk(connection):
    pid = connection.get_backend_pid()
    account = Path(connection.info.host).stat()
    identity = {"user": account.st_uid, "group": account.st_gid} if os.geteuid() == 0 else {}
    subprocess.run(["prlimit", f"--pid={pid}", "--fsize=0"], cwd="/", check=True, **identity)


ON_SERVER = (cut_connection, stop_server, fill_server_disk)
ON_CLIENT = (kill_client, fill_client_disk)


class Striker:
    def __init__(self, fault, step):
        self.fault, self.step, self.steps = fault, step, {}

    def __call__(self, frame, event, function):
        if event != "c_call" or function.__name__ not in CALLS:
            return
        owner = function.__self__
        on_server = isinstance(owner, (psycopg2.extensions.cursor, psycopg2.extensions.connection))
        place = tuple((caller.f_code, line) for caller, line in traceback.walk_stack(frame))
        if place not in self.steps and (on_server or isinstance(owner, (sqlite3.Connection, type(os)))):
            self.steps[place] = "S" if on_server else "C"
            if len(self.steps) == self.step:
                self.fault(getattr(owner, "connection", owner))
                sys.setprofile(None)


@dataclass(frozen=True)
class Ending:
    """How a command ended. `steps` has an S for each step on the server, and a C for each on the client."""

    status: int
    output: str = ""
    traceback: str = ""
    steps: str = ""


def run(folder, arguments, fault=None, step=0):
    answer, question = _PROCESSES.Pipe(duplex=False)
    process = _PROCESSES.Process(target=_run, args=(question, folder, arguments, fault, step))
    with answer:
        with question:
            process.start()
        try:
            return answer.recv()
        except EOFError:
            process.join()
            return Ending(process.exitcode)
        finally:
            process.join()


def _run(pipe, folder, arguments, fault, step):
    os.chdir(folder)
    striker = Striker(fault, step)
    sys.setprofile(striker if fault else None)
    result = CliRunner().invoke(main, arguments)
    sys.setprofile(None)
    crashed = result.exception and not isinstance(result.exception, SystemExit)
    trace = "".join(traceback.format_exception(*result.exc_info)) if crashed else ""
    pipe.send(Ending(result.exit_code, result.output, trace, "".join(striker.steps.values())))

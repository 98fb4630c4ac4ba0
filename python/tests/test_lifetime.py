"""Interruptions, deaths, threads and forks."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import resolvent
from support import LONG_LDOS, LONG_SYSTEM, assert_close, chain, ends, populations, start_python


def check_density(mu=0.3, solver=None):
    result = solver.density(mu=mu, kt=0.1) if solver else resolvent.density(chain(9), mu=mu, kt=0.1)
    assert_close(result.density, populations(chain(9), mu, 0.1))
    return resolvent.info().pid


def test_ctrl_c_at_the_terminal_cancels_the_call_alone():
    code = f"""
        import resolvent, signal
        signal.signal(signal.SIGINT, signal.default_int_handler)
        resolvent._calls.CANCEL_SECONDS = 30
        before = resolvent.info().pid
        def tell(stage, done, total):
            if done == 0:
                print("running", flush=True)
        try:
            resolvent.ldos({LONG_SYSTEM}, progress=tell, **{LONG_LDOS})
        except KeyboardInterrupt:
            print(resolvent.count_below([[1, 0], [0, 3]], 2).count, resolvent.info().pid == before)
    """
    with start_python(code, start_new_session=True) as child:
        assert child.stdout.readline() == "running\n"
        threading.Event().wait(0.3)
        os.killpg(child.pid, signal.SIGINT)
        assert child.communicate(timeout=60)[0] == "1 True\n"


@pytest.fixture
def interrupt_after():
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    yield lambda seconds: signal.setitimer(signal.ITIMER_REAL, seconds)
    signal.setitimer(signal.ITIMER_REAL, 0)
    signal.signal(signal.SIGALRM, previous)


def test_a_server_that_does_not_heed_a_cancel_is_replaced(interrupt_after):
    solver = resolvent.Solver(chain(9))
    pid = check_density(solver=solver)
    os.kill(pid, signal.SIGSTOP)
    with pytest.raises(KeyboardInterrupt):
        interrupt_after(0.1)
        solver.density(mu=0, kt=1)
    assert ends(pid)
    check_density(solver=solver)


def test_an_interruption_at_any_moment_leaves_the_answers_right(interrupt_after):
    eta = np.linspace(-1, 1, 200_000)
    for delay in np.random.default_rng(1).uniform(0.0005, 0.04, 8):
        check_density(delay)
        with pytest.raises(KeyboardInterrupt):
            interrupt_after(delay)
            while True:
                resolvent.fermi_dirac(0.5, eta)
    check_density()


def test_an_exception_in_the_callers_function_comes_through():
    with pytest.raises(ZeroDivisionError):
        resolvent.ldos(LONG_SYSTEM, progress=lambda *step: 1 / 0, **LONG_LDOS)
    check_density()


def test_a_death_in_a_call_is_an_exception_and_the_next_call_works():
    pid = resolvent.info().pid
    with pytest.raises(resolvent.ServerError, match="signal 9"):
        resolvent.ldos(LONG_SYSTEM, progress=lambda *_: os.kill(pid, 9), **LONG_LDOS)
    assert check_density() != pid


def test_a_death_between_calls_goes_unnoticed():
    pid = resolvent.info().pid
    os.kill(pid, signal.SIGKILL)
    os.waitid(os.P_PID, pid, os.WEXITED | os.WNOWAIT)
    assert check_density() != pid


@pytest.mark.parametrize("ending", ["sys.exit()", "os._exit(0)", "os.kill(os.getpid(), 9)"])
def test_a_busy_server_ends_with_python(ending):
    code = f"""
        import os, sys, threading, time, resolvent
        print(resolvent.info().pid, flush=True)
        def work():
            resolvent.ldos({LONG_SYSTEM}, progress=False, **{LONG_LDOS})
        threading.Thread(target=work, daemon=True).start()
        time.sleep(0.7)
        {ending}
    """
    with start_python(code, stderr=subprocess.DEVNULL) as child:
        pid = int(child.stdout.readline())
        child.wait(60)
        assert ends(pid, seconds=10)


def test_threads_each_get_their_own_answers():
    with resolvent.Solver(chain(9)) as solver, ThreadPoolExecutor(3) as threads:
        list(threads.map(check_density, np.linspace(-1, 1, 24), [solver, None] * 12))


def test_a_callback_may_call_again():
    seen = []
    resolvent.density(
        chain(5), mu=0, kt=1, progress=lambda *_: seen or seen.append(check_density())
    )
    assert len(seen) == 1


@pytest.mark.skipif(sys.platform != "linux", reason="forking is safe only on Linux")
def test_a_forked_child_has_its_own_server_and_leaves_the_parents_alone():
    solver = resolvent.Solver(chain(9))
    pid = check_density(solver=solver)
    context = multiprocessing.get_context("fork")
    answers = context.Queue()
    child = context.Process(target=lambda: answers.put(check_density(-0.5, solver)))
    child.start()
    childs_pid = answers.get(timeout=60)
    child.join()
    assert childs_pid != pid
    assert ends(childs_pid)
    assert check_density(solver=solver) == pid


@pytest.mark.parametrize(
    ("script", "words"),
    [
        (None, "Node was not found.*conda install"),
        ("echo v18.19.0", "version 18.19.*conda install"),
        ('echo v20.19.0; [ "$1" = --version ]', "other than frames"),
        ('[ "$1" = --version ] && echo v20.19.0 && exit; echo broken >&2; exit 3', "3:\nbroken"),
    ],
)
def test_a_missing_old_or_broken_node_is_explained(script, words, tmp_path, monkeypatch):
    resolvent.shutdown()
    if script:
        (tmp_path / "node").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "node").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python"))
    with pytest.raises(resolvent.ServerError, match=words):
        resolvent.info()

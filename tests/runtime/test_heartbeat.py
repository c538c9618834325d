import time

from hdg_elasticity.runtime import progress


def test_a_silence_is_broken_with_what_a_hidden_solve_is_doing(monkeypatch, capsys):
    monkeypatch.setattr(progress, "BEAT_SECONDS", 0.01)
    with progress.heartbeat(False), progress.Progress(False).stage("unseen"):
        time.sleep(0.05)
    assert not capsys.readouterr().err
    said, deadline = "", time.monotonic() + 30
    with progress.heartbeat(), progress.heartbeat(), progress.Progress(False).stage("factorising"):
        while said.count("s] factorising") < 2:
            assert time.monotonic() < deadline
            time.sleep(0.01)
            said += capsys.readouterr().err
    capsys.readouterr()
    time.sleep(0.05)
    assert not capsys.readouterr().err

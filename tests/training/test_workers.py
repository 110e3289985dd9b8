"""A cluster that cannot do the work is refused at once."""

import os
import subprocess
import sys
from contextlib import contextmanager

import pytest

from eigenword import EigenwordError
from eigenword.training import workers

distributed = pytest.importorskip("distributed", reason="Dask is not installed")

LOCAL = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None}


@contextmanager
def without_eigenword(folder, *arguments):
    (folder / "sitecustomize.py").write_text("import sys; sys.modules['eigenword'] = None")
    command = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1", "--no-dashboard"]
    command += ["--dashboard-address", "127.0.0.1:0"]
    with subprocess.Popen(command, env=os.environ | {"PYTHONPATH": str(folder)}) as process:
        try:
            yield
        finally:
            process.kill()


def refusal(address):
    with pytest.raises(EigenwordError) as raised, workers.workers(0, address):
        pass
    return str(raised.value).removeprefix(f"{address}: ")


def test_no_workers_and_workers_without_eigenword(tmp_path, monkeypatch):
    with distributed.LocalCluster(n_workers=0, processes=False, **LOCAL) as cluster:
        address = cluster.scheduler_address
        with monkeypatch.context() as patch:
            patch.setattr(workers, "_SECONDS_FOR_A_WORKER", 0.1)
            assert refusal(address).startswith("the cluster has no workers")
        with without_eigenword(tmp_path, "worker", address, "--no-nanny"):
            cluster.wait_for_workers(1, timeout=120)
            assert refusal(address).startswith("eigenword is not installed on 1 of the 1 workers")


def test_a_scheduler_without_eigenword(tmp_path):
    file = tmp_path / "scheduler.json"
    with (
        without_eigenword(tmp_path, "scheduler", "--port", "0", "--scheduler-file", str(file)),
        distributed.Client(scheduler_file=str(file), timeout=120) as client,
    ):
        assert refusal(client.scheduler.address) == "eigenword is not installed where this scheduler runs"

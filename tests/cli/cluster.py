"""A Slurm cluster of one node, in namespaces of its own, so that it reaches nothing and leaves nothing running."""
import os
import shutil
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

CONFIGURATION = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmUser=root
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
SlurmctldLogFile={folder}/slurmctld.log
SlurmdLogFile={folder}/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
NodeName={host} NodeAddr=127.0.0.1 CPUs=8 RealMemory=4000
PartitionName=all Nodes=ALL Default=YES State=UP
"""
START = """
ip link set lo up && ip address add 127.0.0.2/8 dev lo
head -c 128 /dev/urandom >munge.key && chmod 600 munge.key
munged --force --key-file=$PWD/munge.key --socket=$PWD/munge.socket --pid-file=$PWD/munge.pid \\
  --log-file=$PWD/munge.log --seed-file=$PWD/munge.seed
slurmctld && slurmd && echo ready && read -r _
"""


@contextmanager
def cluster():
    """Yields a function that runs a command on it."""
    unshare = ["unshare", "--net", "--pid", "--fork", "--kill-child", "--mount-proc"]
    if subprocess.run([*unshare, "true"], capture_output=True).returncode != 0 or not shutil.which("slurmctld"):
        pytest.skip("Slurm needs its packages, and the right to make namespaces")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "slurm.conf").write_text(
            CONFIGURATION.format(folder=folder, host=socket.gethostname().split(".")[0])
        )
        environment = os.environ | {"SLURM_CONF": f"{folder}/slurm.conf"}
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        with subprocess.Popen([*unshare, "sh", "-ec", START], cwd=folder, env=environment, **pipes) as node:

            def run(*words):
                command = ["nsenter", f"--net=/proc/{node.pid}/ns/net", *map(str, words)]
                return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)

            try:
                assert node.stdout.readline() == "ready\n"
                deadline = time.monotonic() + 60
                while "idle" not in run("sinfo", "-ho", "%t").stdout:
                    assert time.monotonic() < deadline, Path(folder, "slurmd.log").read_text()
                    time.sleep(0.2)
                yield run
            finally:
                node.kill()

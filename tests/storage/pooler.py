"""A private pgbouncer on loopback, in transaction mode, in front of a test's database."""

import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

PROGRAM = shutil.which("pgbouncer", path=f"{os.environ['PATH']}:/usr/sbin")

SETTINGS = """\
[databases]
* = host=127.0.0.1 port={server_port}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = {port}
unix_socket_dir =
pool_mode = transaction
server_round_robin = 1
min_pool_size = 3
auth_type = scram-sha-256
auth_file = users.txt
log_connections = 0
log_disconnections = 0
"""


@contextmanager
def pooled(url):
    """Yield the URL of the same database, through the pooler."""
    direct = urlsplit(url)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with tempfile.TemporaryDirectory(prefix="toneout-pooler-") as name:
        folder = Path(name)
        folder.chmod(0o755)
        (folder / "users.txt").write_text(f'"{direct.username}" "{direct.password}"\n')
        (folder / "pooler.ini").write_text(SETTINGS.format(server_port=direct.port, port=port))
        user = "nobody" if os.geteuid() == 0 else None  # it refuses to run as root
        command = [PROGRAM, "pooler.ini"]
        with subprocess.Popen(command, cwd=folder, user=user, stderr=subprocess.PIPE) as pooler:
            try:
                assert any(b"process up" in line for line in pooler.stderr)
                yield url.replace(f":{direct.port}/", f":{port}/")
            finally:
                pooler.terminate()

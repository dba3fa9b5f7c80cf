import sys
import sysconfig

from palletizer_ros.files.installing import install_hint


def test_a_python_that_the_system_manages_gets_a_venv_and_a_venv_gets_pip(tmp_path, monkeypatch):
    (tmp_path / "EXTERNALLY-MANAGED").touch()
    monkeypatch.setattr(sysconfig, "get_path", lambda name: tmp_path)
    monkeypatch.setattr(sys, "prefix", sys.base_prefix)
    assert "-m venv --system-site-packages" in install_hint("mujoco")
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    assert install_hint("mujoco").endswith(f": {sys.executable} -m pip install mujoco")

"""The kernel's part of the pip build. The rest is in pyproject.toml; colcon uses CMakeLists.txt."""

from glob import glob

from pybind11.setup_helpers import ParallelCompile, Pybind11Extension
from setuptools import setup

ParallelCompile("CMAKE_BUILD_PARALLEL_LEVEL").install()

kernel = Pybind11Extension(
    "palletizer_ros.planning._kernel",
    sorted(glob("kernel/**/*.cpp", recursive=True)),
    depends=sorted(glob("kernel/**/*.hpp", recursive=True)),
    cxx_std=17,
    # Fused multiply-adds would make a plan depend on the processor.
    extra_compile_args=["-O3", "-ffp-contract=off", "-pthread"],
    extra_link_args=["-pthread"],
)

setup(ext_modules=[kernel])

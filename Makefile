# Each target does its own set-up. With a ROS sourced it uses that; with none, Jazzy from PyPI.

PYTHON ?= python3
VENV := .venv/$(or $(ROS_DISTRO),wheels)
ACTIVATE := . scripts/activate &&
PYTEST := $(ACTIVATE) python -m pytest
# The tests of nodes mostly wait, so three files at a time suit even two cores.
SIDE_BY_SIDE := --numprocesses 3 --dist loadfile
# Packages are installed uncompiled, which is quicker as long as Python may compile on first use.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: help demo build test test-moveit test-gazebo test-ur lint bench bench-cell soak clean
.NOTPARALLEL:

help:
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile | expand -t 14

demo: build ## run feeder, planner and a dry-run arm on an example order
	@$(ACTIVATE) exec python scripts/demo.py $(ARGS)

build: needs-build ## build the messages, the kernel and the nodes
	@$(ACTIVATE) scripts/build

test: build needs-test ## run the tests that need neither MoveIt nor Gazebo; ARGS go to pytest
	@$(PYTEST) $(SIDE_BY_SIDE) --ignore test/moveit --ignore test/gazebo --ignore test/universal_robots $(ARGS)

# In their own order, so that the longest file, the first, has the others beside it.
test-moveit: sourced-moveit_ros_move_group build needs-test ## test on the sourced MoveIt
	@$(PYTEST) --numprocesses 2 --dist loadfile --no-loadscope-reorder test/moveit $(ARGS)

test-gazebo: sourced-gz_ros2_control build needs-test ## test on the sourced Gazebo
	@$(PYTEST) test/gazebo $(ARGS)

test-ur: sourced-ur_msgs sourced-ur_dashboard_msgs sourced-moveit_ros_move_group build needs-test ## test on Universal Robots' sourced messages
	@$(PYTEST) test/universal_robots $(ARGS)

lint: needs-build needs-test ## ruff, clang-format, mypy and the import rules
	@$(VENV)/bin/ruff check .
	@$(VENV)/bin/ruff format --check .
	@find kernel -name '*.?pp' | xargs $(VENV)/bin/clang-format --dry-run --Werror
	@PYTHONPATH= $(VENV)/bin/mypy
	@PYTHONPATH= $(VENV)/bin/mypy scripts/*.py
	@PYTHONPATH= $(VENV)/bin/lint-imports

bench: build needs-bench ## compare the planners; ORDERS names further order files
	@$(ACTIVATE) python benchmarks/compare.py $(ORDERS) $(ARGS)

bench-cell: sourced-gz_ros2_control build ## boxes an hour of the cell, on the sourced Gazebo
	@$(ACTIVATE) exec python benchmarks/cell.py $(ARGS)

soak: build ## put 20,000 boxes through the running planner
	@$(ACTIVATE) python benchmarks/soak.py $(ARGS)

clean: ## delete the venvs and all that was built
	rm -rf .venv build install log out

# Activating first keeps another ROS's venv from being taken for the system's Python.
needs-%:
	@command -v $(PYTHON) >/dev/null || { echo "Missing prerequisite: $(PYTHON)" >&2; exit 1; }
	@$(ACTIVATE) $(PYTHON) scripts/prepare.py $(VENV) $*

sourced-%:
	@IFS=:; for prefix in $$AMENT_PREFIX_PATH; do [ -d "$$prefix/share/$*" ] && exit 0; done; \
	echo "Missing prerequisite: source a ROS 2 Jazzy that has the package $*" >&2; exit 1

import random
from collections import Counter
from dataclasses import replace

import scipy.optimize
from handmade import LENIENT, put, stack_of, tower

from palletizer_ros.checking import acceleration_limit, check_stack, forces, shifting, statics


def dropped(chance, name, placements):
    size = (chance.randrange(150, 450, 50), chance.randrange(150, 350, 50), 100)
    x, y = chance.randrange(0, 601 - size[0], 10), chance.randrange(0, 401 - size[1], 10)
    tops = [
        other.top
        for other in placements
        if -size[0] < x - other.position[0] < other.size[0]
        and -size[1] < y - other.position[1] < other.size[1]
    ]
    limit = chance.choice([None, 10, 25, 40])
    return put(name, (x, y, max(tops, default=0)), size, chance.choice([0, 2, 10]), max_load=limit)


def test_the_shortcuts_agree_with_solving_the_whole_stack_afresh(monkeypatch):
    verdicts = Counter()
    for seed in range(8):
        chance, placements = random.Random(seed), []
        rules = replace(LENIENT, max_acceleration=1.5 * (seed % 4 == 0))
        for number in range(20):
            stack = stack_of(*placements, dropped(chance, f"b{number}", placements))
            quick = [fault.rule for fault in check_stack(stack, rules)]
            with monkeypatch.context() as patch:
                patch.setattr(statics, "_send_down", lambda body: False)
                patch.setattr(shifting, "shift", lambda bodies: False)
                patch.setattr(statics, "_falls_alone", lambda body: False)
                afresh = check_stack(stack, rules, start=len(placements))
            assert quick == [fault.rule for fault in afresh], (seed, number)
            verdicts.update(quick or ["sound"])
            if not quick:
                placements = stack.placements
    assert verdicts.keys() == {"sound", "equilibrium", "max_load", "max_acceleration"}


def test_the_acceleration_limit_is_the_one_that_the_linear_program_finds(monkeypatch):
    def stands(stack, acceleration):
        rules = replace(LENIENT, max_acceleration=acceleration)
        faults = check_stack(stack, rules, start=len(stack.placements) - 1)
        return "max_acceleration" not in {fault.rule for fault in faults}

    for seed in range(6):
        chance, placements = random.Random(seed), []
        for number in range(25):
            trial = stack_of(*placements, dropped(chance, f"b{number}", placements))
            if not check_stack(trial, LENIENT, start=len(placements)):
                placements = trial.placements
        stack = stack_of(*placements)
        limit = acceleration_limit(stack, LENIENT)
        with monkeypatch.context() as patch:
            patch.setattr(shifting, "shift", lambda bodies: False)
            assert stands(stack, limit), seed
            assert not stands(stack, limit + 0.01), seed


def test_a_solver_that_gives_no_verdict_is_backed_by_another(monkeypatch):
    def linprog(*problem, method, **parts):
        options = {"maxiter": 0, "presolve": False} if method == "highs-ipm" else {}
        return scipy.optimize.linprog(*problem, method=method, options=options, **parts)

    monkeypatch.setattr(forces, "linprog", linprog)
    monkeypatch.setattr(statics, "_send_down", lambda body: False)
    monkeypatch.setattr(shifting, "shift", lambda bodies: False)
    assert check_stack(stack_of(*tower(3)), LENIENT) == []

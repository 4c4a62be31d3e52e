"""No depth of calls makes a loop ask the system for memory at every turn."""

import resource

from office.stack import with_stack_room

CALLS = 500


def nothing():
    pass


def faults_of_a_loop_at(depth):
    if depth:
        return faults_of_a_loop_at(depth - 1)
    before = resource.getrusage(resource.RUSAGE_THREAD).ru_minflt
    for _ in range(CALLS):
        nothing()
    return resource.getrusage(resource.RUSAGE_THREAD).ru_minflt - before


def test_no_depth_has_a_page_fault_for_each_call():
    assert max(map(with_stack_room(faults_of_a_loop_at), range(500))) < CALLS / 2

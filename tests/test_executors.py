import time
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from functools import partial

from colomoto_modules.executors import results_in_order


def test_results_come_in_order_with_their_follow_ups():
    def first_letter(pause, job):
        time.sleep(pause * len(job))
        return job[0]

    def collect(job, future):
        return future.result(), [piece for piece in (job[1:3], job[3:]) if piece]

    with ThreadPoolExecutor(3) as pool:
        jobs = ["abcdefg", "h", "ij"]
        found = results_in_order(
            pool, lambda: partial(first_letter, 0.01), jobs, collect=collect, most_in_flight=2
        )
        assert "".join(found) == "abcdefghij"


def test_closing_cancels_what_has_not_begun_and_submits_no_more():
    tasks = []

    class Idle(Executor):
        def submit(self, *call):
            tasks.append(Future())
            if len(tasks) == 1:
                tasks[0].set_result("first")
            return tasks[-1]

    found = results_in_order(Idle(), lambda: abs, range(100), most_in_flight=4)
    assert next(found) == "first"
    found.close()
    assert [task.cancelled() for task in tasks] == [False, True, True, True]


def test_a_worker_prepares_once_for_each_question():
    prepared = []

    def prepare():
        prepared.append(len(prepared))
        return abs

    with ThreadPoolExecutor(1) as pool:
        for _ in range(2):
            assert list(results_in_order(pool, prepare, [-1, -2, -3])) == [1, 2, 3]
    assert prepared == [0, 1]

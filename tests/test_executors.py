import time
from concurrent.futures import Future, ThreadPoolExecutor

from colomoto_modules.executors import kept_on_worker, results_in_order


def test_results_come_in_order_with_their_follow_ups():
    def first_letter(job):
        time.sleep(0.01 * len(job))
        return job[0]

    def collect(job, future):
        return future.result(), [piece for piece in (job[1:3], job[3:]) if piece]

    with ThreadPoolExecutor(3) as pool:
        jobs = ["abcdefg", "h", "ij"]
        found = results_in_order(
            lambda job: pool.submit(first_letter, job), jobs, collect=collect, most_in_flight=2
        )
        assert "".join(found) == "abcdefghij"


def test_closing_cancels_what_has_not_begun_and_submits_no_more():
    tasks = []

    def submit(job):
        tasks.append(Future())
        if not job:
            tasks[-1].set_result("first")
        return tasks[-1]

    found = results_in_order(submit, range(100), most_in_flight=4)
    assert next(found) == "first"
    found.close()
    assert [task.cancelled() for task in tasks] == [False, True, True, True]


def test_a_worker_keeps_what_one_question_shares():
    first = kept_on_worker("one", list)
    assert kept_on_worker("one", list) is first
    assert kept_on_worker("two", list) is not first

import pytest


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport():
    """A skipped test fails: a missing tool must not pass for a working product."""
    report = (yield).get_result()
    if report.skipped:
        report.outcome = "failed"

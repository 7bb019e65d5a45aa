import pytest


@pytest.hookimpl(trylast=True)
def pytest_terminal_summary(terminalreporter):
    terminalreporter.section("ratios to parse_only")
    for report in terminalreporter.stats.get("passed", []):
        for _, figures in report.user_properties:
            listed = "  ".join(f"{name} {value}" for name, value in figures.items())
            terminalreporter.line(f"{report.head_line:48} {listed}")

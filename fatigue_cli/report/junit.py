"""Checks as JUnit XML, which CI servers display."""

from collections.abc import Iterable
from xml.etree import ElementTree

from fatigue_cli.report.text import printable


def junit_xml(suite: str, checks: Iterable[tuple[str, str, str, bool]]) -> bytes:
    """Each check is a group, a name, what was found, and whether it passes."""
    checks = list(checks)
    root = ElementTree.Element("testsuites")
    counts = {
        "tests": str(len(checks)),
        "failures": str(sum(not check[3] for check in checks)),
        "errors": "0",
    }
    holder = ElementTree.SubElement(root, "testsuite", counts, name=printable(suite))
    for group, name, found, passes in checks:
        case = ElementTree.SubElement(holder, "testcase", classname=printable(group), name=printable(name))
        note = ElementTree.SubElement(
            case, "system-out" if passes else "failure", {} if passes else {"message": printable(found)}
        )
        note.text = printable(found)
    ElementTree.indent(root)
    return ElementTree.tostring(root, "utf-8", xml_declaration=True)

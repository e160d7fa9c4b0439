"""Print a SARIF file with one line for each fact, for FileCheck.

Each file is first validated against the schema at $AI_SARIF_SCHEMA, if that is set, and against the
rules of the standard that the schema cannot state.
"""

import argparse
import json
import os
import re
from pathlib import Path


def load_run(path):
    log = json.loads(Path(path).read_bytes().decode("utf-8"))
    if schema := os.environ.get("AI_SARIF_SCHEMA"):
        import jsonschema
        schema = json.loads(Path(schema).read_text(encoding="utf-8"))
        jsonschema.validators.validator_for(schema)(schema).validate(log)
    assert log["version"] == "2.1.0"
    (run,) = log["runs"]
    rules = run["tool"]["driver"]["rules"]
    assert all(rules[result["ruleIndex"]]["id"] == result["ruleId"] for result in run["results"])
    check_standard(run)
    check_host_limits(run)
    return run


def place(location):
    physical = location["physicalLocation"]
    region = physical["region"]
    return f"{physical['artifactLocation']['uri']}:{region['startLine']}:{region.get('startColumn', '-')}"


def objects_in(value):
    """All objects outside property bags, whose content is free."""
    if isinstance(value, dict):
        yield value
        value = [member for key, member in value.items() if key != "properties"]
    for member in value if isinstance(value, list) else []:
        yield from objects_in(member)


def check_object(item, bases):
    if "text" in item:
        assert item["text"], "an empty message"
        assert not re.search("[{}]", re.sub("{{|}}", "", item["text"])), f"a lone brace: {item}"
        assert "](" not in item["text"], f"a link: {item}"
    if "uri" in item:
        assert re.fullmatch(r"([-\w.~/:]|%[0-9A-F]{2})+", item["uri"], re.ASCII), item
        assert ".." not in item["uri"].split("/"), item
        is_absolute = item["uri"].startswith("file:///")
        assert "uriBaseId" not in item if is_absolute else item["uriBaseId"] in bases, item
        assert not item["uri"].startswith("/"), item
    if "endColumn" in item:
        assert item["endColumn"] >= item["startColumn"], item


def check_result(result):
    is_finding = result["kind"] == "fail"
    assert is_finding == ("rank" in result) == (result["level"] != "none"), result
    assert all(re.fullmatch(r"[^/]+(/[^/]+)*", key) for key in result["partialFingerprints"])
    ids = [related["id"] for related in result.get("relatedLocations", [])]
    assert len(ids) == len(set(ids))


def check_standard(run):
    bases = run["originalUriBaseIds"]
    assert all(base["uri"].endswith("/") for base in bases.values())
    for item in objects_in(run):
        check_object(item, bases)
    rules = run["tool"]["driver"]["rules"]
    assert len({rule["id"] for rule in rules}) == len(rules)
    assert all(rule["name"] != rule["id"] for rule in rules)
    results = run["results"]
    for result in results:
        check_result(result)
    for key in ("suppressions", "baselineState"):
        assert len({key in result for result in results}) <= 1, f"only some results have {key}"
    findings = [json.dumps({**result, "partialFingerprints": None}) for result in results
                if result["kind"] == "fail"]
    assert len(findings) == len(set(findings)), "a finding is repeated"
    (invocation,) = run["invocations"]
    has_error = any(each["level"] == "error" for each in invocation["toolExecutionNotifications"])
    assert not (has_error and invocation["executionSuccessful"])


def check_host_limits(run):
    """What GitHub and GitLab document; see docs/code-review.md."""
    for rule in run["tool"]["driver"]["rules"]:
        assert len(rule["name"]) <= 255 and len(rule["properties"]["tags"]) <= 10
        assert all(len(rule[key]["text"]) <= 1024 for key in ("shortDescription", "fullDescription"))
        assert 0 < float(rule["properties"]["security-severity"]) <= 10
    for result in run["results"]:
        assert 0 < len(result["message"]["text"]) <= 2048 and 0 <= result.get("rank", 0) <= 100
        assert len(result["locations"]) == 1 and len(result.get("relatedLocations", [])) < 100
        assert len(flow_steps(result)) <= 1000 and result["partialFingerprints"]["primaryLocationLineHash"]


def flow_steps(result):
    threads = [thread for flow in result.get("codeFlows", []) for thread in flow["threadFlows"]]
    return [step for thread in threads for step in thread["locations"]]


def print_review(run):
    for result in run["results"]:
        reasons = [f"{each['kind']} {each['justification']!a}" for each in result.get("suppressions", [])]
        print(result.get("baselineState", "result"), place(result["locations"][0]),
              result["properties"]["verdict"], *reasons)


def print_flows(run):
    for step in (step for result in run["results"] for step in flow_steps(result)):
        print("step", step["nestingLevel"], place(step["location"]), step["location"]["message"]["text"])


def print_rungs(run):
    for result in run["results"]:
        print(result["locations"][0]["physicalLocation"]["region"]["startLine"],
              result["properties"]["verdict"], result["properties"].get("rung", ""))


def print_ranks(run):
    for result in run["results"]:
        print(place(result["locations"][0]), result["ruleId"], result["properties"]["verdict"],
              result.get("rank", "-"), *map(ascii, result["properties"].get("provedIf", [])))


def print_evidence(run):
    record = run["properties"]["evidence"]
    print("version", record["version"])
    print("notAnalysed", json.dumps(run["properties"]["notAnalysed"]))
    for name, gate in record["gates"].items():
        print("gate", name, json.dumps(gate))
    for name, entries in record.items():
        for entry in entries if isinstance(entries, list) else []:
            print(name, *(f"{key}={json.dumps(value)}" for key, value in entry.items()))


def print_without_evidence(run):
    del run["properties"]["evidence"]
    print(json.dumps(run, indent=1))


def print_run(run):
    for rule in run["tool"]["driver"]["rules"]:
        assert all(rule[key]["text"] for key in ("shortDescription", "fullDescription", "help"))
        print("rule", rule["id"], *rule["properties"]["tags"])
    print("columns", run["columnKind"])
    if "automationDetails" in run:
        print("category", run["automationDetails"]["id"])
    print("counts", *(f"{verdict}={count}" for verdict, count in run["properties"].items()
                      if isinstance(count, int)))
    for result in run["results"]:
        print("result", place(result["locations"][0]), result["ruleId"], result["properties"]["verdict"],
              f"{result['kind']}/{result['level']}", ascii(result["message"]["text"]))
        for related in result.get("relatedLocations", []):
            print("related", place(related), ascii(related["message"]["text"]))
    for notification in run["invocations"][0]["toolExecutionNotifications"]:
        print("notification", *map(place, notification.get("locations", [])),
              ascii(notification["message"]["text"]))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fingerprints", action="store_true", help="print only these, sorted")
    parser.add_argument("--review", action="store_true", help="print baseline states and suppressions")
    parser.add_argument("--flows", action="store_true", help="print the steps of the code flows")
    parser.add_argument("--rungs", action="store_true", help="print each result's line, verdict and rung")
    parser.add_argument("--ranks", action="store_true", help="print each result's rank and provedIf")
    parser.add_argument("--evidence", action="store_true", help="print the evidence record")
    parser.add_argument("--no-evidence", action="store_true", help="print all but that record, as JSON")
    parser.add_argument("files", nargs="+")
    arguments = parser.parse_args()
    for run in map(load_run, arguments.files):
        if arguments.fingerprints:
            print(*sorted(result["partialFingerprints"]["aiCheck/v1"] for result in run["results"]), sep="\n")
        elif arguments.review:
            print_review(run)
        elif arguments.evidence:
            print_evidence(run)
        elif arguments.no_evidence:
            print_without_evidence(run)
        elif arguments.rungs:
            print_rungs(run)
        elif arguments.ranks:
            print_ranks(run)
        elif arguments.flows:
            print_flows(run)
        else:
            print_run(run)


if __name__ == "__main__":
    main()

"""Print a SARIF file with one line for each fact, for FileCheck.

Each file is first validated against the schema at $AI_SARIF_SCHEMA, if that is set.
"""

import argparse
import json
import os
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
    check_host_limits(run)
    return run


def place(location):
    physical = location["physicalLocation"]
    region = physical["region"]
    return f"{physical['artifactLocation']['uri']}:{region['startLine']}:{region.get('startColumn', '-')}"


def check_host_limits(run):
    """What GitHub and GitLab document; see docs/code-review.md."""
    for rule in run["tool"]["driver"]["rules"]:
        assert len(rule["name"]) <= 255 and len(rule["properties"]["tags"]) <= 10
        assert all(len(rule[key]["text"]) <= 1024 for key in ("shortDescription", "fullDescription"))
        assert 0 < float(rule["properties"]["security-severity"]) <= 10
    for result in run["results"]:
        assert 0 < len(result["message"]["text"]) <= 2048 and 0 <= result["rank"] <= 100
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


def print_run(run):
    for rule in run["tool"]["driver"]["rules"]:
        assert all(rule[key]["text"] for key in ("shortDescription", "fullDescription", "help"))
        print("rule", rule["id"], *rule["properties"]["tags"])
    print("columns", run["columnKind"])
    if "automationDetails" in run:
        print("category", run["automationDetails"]["id"])
    print("counts", *(f"{verdict}={count}" for verdict, count in run["properties"].items()))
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
    parser.add_argument("files", nargs="+")
    arguments = parser.parse_args()
    for run in map(load_run, arguments.files):
        if arguments.fingerprints:
            print(*sorted(result["partialFingerprints"]["aiCheck/v1"] for result in run["results"]), sep="\n")
        elif arguments.review:
            print_review(run)
        elif arguments.rungs:
            print_rungs(run)
        elif arguments.flows:
            print_flows(run)
        else:
            print_run(run)


if __name__ == "__main__":
    main()

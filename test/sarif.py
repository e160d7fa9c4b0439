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
    return run


def place(location):
    physical = location["physicalLocation"]
    region = physical["region"]
    return f"{physical['artifactLocation']['uri']}:{region['startLine']}:{region.get('startColumn', '-')}"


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
        print("notification", place(notification["locations"][0]), ascii(notification["message"]["text"]))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fingerprints", action="store_true", help="print only these, sorted")
    parser.add_argument("files", nargs="+")
    arguments = parser.parse_args()
    for run in map(load_run, arguments.files):
        if arguments.fingerprints:
            print(*sorted(result["partialFingerprints"]["aiCheck/v1"] for result in run["results"]), sep="\n")
        else:
            print_run(run)


if __name__ == "__main__":
    main()

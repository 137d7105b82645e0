"""The driver app's modules, run in the Node that Playwright ships."""

import json
import subprocess
from pathlib import Path
from typing import Any

import playwright

from server.driver_app import FILES

NODE = Path(playwright.__file__).parent / "driver" / "node"

_DRIVE = """async ([folder, text]) => {
    const { replan } = await import(`${folder}/replan.js`);
    return JSON.stringify(JSON.parse(text).map(({ table, supply: load, days }) => {
        const answers = new Map();  // days that begin alike ask the same questions
        return days.map((visits) => {
            let [supply, lowest] = [load, 1];
            return visits.flatMap(({ agency, donor, amount }, row) => {
                if (donor) {
                    supply += amount;
                    return [];
                }
                const later = (kind) => visits.slice(row + 1).flatMap((visit) => visit[kind] ?? []);
                const question = {
                    agency, demand: amount, supply, min_fill_rate: lowest,
                    remaining: later("agency"), remaining_donors: later("donor"),
                };
                const key = JSON.stringify(question);
                if (!answers.has(key)) answers.set(key, replan(table, question));
                const answer = answers.get(key);
                [supply, lowest] = [answer.supply_after, answer.min_fill_rate];
                return [{ question, answer }];
            });
        });
    }));
}"""


def in_node(function: str, given: Any, folder: Path = FILES) -> Any:
    """Call a JavaScript function of `[folder URL, JSON text]` that resolves to JSON text."""
    script = f"""({function})([process.argv[1], require("fs").readFileSync(0, "utf8")])
        .then(console.log)"""
    command = [str(NODE), "--eval", script, folder.as_uri()]
    done = subprocess.run(
        command, input=json.dumps(given), stdout=subprocess.PIPE, text=True, check=True
    )
    return json.loads(done.stdout)


def drive(routes: list[dict[str, Any]]) -> Any:
    """Follow the advice of replan.js through each day of each `{table, supply, days}`.

    A day lists its visits, each an `agency` or a `donor` with an `amount`. In the result, a day
    lists the `question` and `answer` at each agency.
    """
    return in_node(_DRIVE, routes)

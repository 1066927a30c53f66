"""A user without a browser: the requests that the page would send, with its cookies."""

import json
import re
import time

import requests

UPDATE = "_dash-update-component"


class Client:
    """``http`` is a Flask test client, or by default a session with a real server."""

    def __init__(self, address="/", http=None):
        if http is None:
            http = requests.Session()
            http.trust_env = False
        self.address, self.http, self.page_id, self.digests = address, http, "", {}

    def get(self, path="", **options):
        return self.http.get(self.address + path, **options)

    def post(self, path, **options):
        return self.http.post(self.address + path, **options)

    def sign_in(self, name, password, **options):
        return self.post("sign-in", data={"name": name, "password": password}, **options)

    def open(self):
        """Load the page."""
        config = re.search(r'id="_dash-config"[^>]*>(.*?)</script>', self.get().text, re.S)
        self.page_id = json.loads(config[1])["end_id"]
        listed = json.loads(self.get("_dash-dependencies").text)
        self.callbacks = {c["inputs"][0]["id"]: c for c in listed if not c["clientside_function"]}
        return self

    def message(self, trigger, value):
        """What the page posts when a callback's input changes."""
        callback = self.callbacks[trigger]
        output, source = callback["output"], callback["inputs"][0]
        outputs = [
            dict(zip(("id", "property"), name.split("."), strict=True))
            for name in output.strip(".").split("...")
        ]
        return {
            "output": output,
            "outputs": outputs if output.startswith("..") else outputs[0],
            "inputs": [source | {"value": value}],
            "changedPropIds": [f"{source['id']}.{source['property']}"],
        }

    def call(self, trigger, value, **query):
        pairs = "&".join(f"{key}={text}" for key, text in {"endId": self.page_id, **query}.items())
        answer = self.post(f"{UPDATE}?{pairs}", json=self.message(trigger, value))
        assert answer.status_code in (200, 204), (answer.status_code, answer.text)
        return json.loads(answer.text or "{}")

    def draw(self, view=None, action=None, base=None, **shared):
        """The reply to a view, with what was drawn under ``regions``."""
        asked = {"view": {**(view or {}), **shared}, "action": action, "base": base}
        regions = self.call("request", asked | {"digests": self.digests})["response"]
        return regions.pop("reply")["data"] | {"regions": regions}

    def act(self, action, view=None, base=None, **event):
        """Perform an action, and return the reply."""
        return self.draw(view, action.using(**event).to_json(), base)

    def start(self, job):
        """Start a job that a reply has offered, and return its handles."""
        started = self.call("job-order", {"token": job["token"], "number": "1"})
        return {key: started[key] for key in ("cacheKey", "job")}

    def poll(self, handles):
        """A job's outcome; None while it runs, and {} if it has gone without one."""
        answer = self.call("job-order", None, **handles)
        if not answer or "response" in answer:
            return answer.get("response", {}).get("job-outcome", {}).get("data", {})
        return None

    def finish(self, handles):
        while (outcome := self.poll(handles)) is None:
            time.sleep(0.25)
        return outcome

    def cancel(self, handles):
        self.call("job-cancel", 1, cancelJob=handles["job"])

    def upload(self, batch, name, content):
        path = f"{self.address}upload/{batch}?name={name}&offset=0&size={len(content)}"
        return json.loads(self.http.put(path, data=content).text)


def found_in(drawn, wanted):
    """Every dict that has the wanted keys, anywhere in a reply or the JSON of its attributes."""
    if isinstance(drawn, dict):
        if set(wanted) <= set(drawn):
            yield drawn
        for key, value in drawn.items():
            yield from found_in(json.loads(value) if key == "data-act" else value, wanted)
    elif isinstance(drawn, list):
        for item in drawn:
            yield from found_in(item, wanted)

"""Calls every service without a pause while the proxy's two places change state, then counts the handlers' runs."""
import collections, concurrent.futures, itertools, pathlib, re, sys, time, urllib.request

folder, proxy, logs = pathlib.Path(sys.argv[1]), int(sys.argv[2]), pathlib.Path(sys.argv[3])
STATES = ["none", "0.2.0", "0.3.0", "off", "on"]
# The requests that must be on Avro before a state is left, so that the next change meets Avro. Release 0.3.0 signs the wire.
AWAITED = {"on": ["/baskets"], "0.3.0": ["/baskets", "/signed"]}
ids, sent, running = itertools.count(), [], True


def call(state):
    while running:
        number = next(ids)
        with urllib.request.urlopen(f"http://127.0.0.1:{proxy + 1 + STATES.index(state)}/check?id={number}", timeout=30) as answer:
            assert answer.read() == b"true", f"The caller in state {state} got other values"
        sent.append(number)


def seen():
    return (folder / "calls.log").read_text()


def move(place, state):
    (folder / f"{place}.{state}").touch()
    for other in STATES:
        if other != state:
            (folder / f"{place}.{other}").unlink(missing_ok=True)


with concurrent.futures.ThreadPoolExecutor(8) as pool:
    callers = [pool.submit(call, state) for state in STATES + ["on"] * 3]
    try:
        for state in ["0.3.0", "on", "none", "on", "0.2.0", "on", "0.3.0", "off", "0.2.0", "none"]:
            before = len(seen())
            for place in ["first", "second"]:
                move(place, state)
                time.sleep(1.5)
            # A client that was refused pauses its offers. Wait until it sends Avro again.
            deadline = time.time() + 90
            while not all(f"POST {path} 200 application/avro-exact" in seen()[before:][-10000:] for path in AWAITED.get(state, [])):
                assert time.time() < deadline, "Requests did not go back to Avro"
                time.sleep(0.2)
    finally:
        running = False
    for caller in callers:
        caller.result()

runs = collections.Counter(run for state in STATES for run in re.findall(r"handled (\w+ \d+)", (logs / f"rolling-{state}.log").read_text()))
assert runs == {f"{method} {number}": 1 for number in sent for method in ["GET", "PART", "POST", "SIGNED"]}, f"A handler did not run once: {runs.most_common(3)}"
calls = seen()
refused, answers = calls.count(" 415 application/avro-exact"), calls.count(" application/avro-exact\n")
assert refused and answers, "No call met a change"
masked = [int(size) for size in re.findall(r"^/parts (\d+) .*fields=", (folder / "masks.log").read_text(), re.M)]
assert min(masked) < 100 and max(masked) > 300, "Masks did not meet both a server that projects and one that does not"
assert "wrong signature" in (logs / "rolling-on.log").read_text(), "No request that 0.3.0 had signed met the current release"
print(f"{len(runs)} calls, none failed or handled twice; {answers} answers in Avro; {refused} requests refused and sent again as JSON")

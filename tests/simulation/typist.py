"""A seeded dispatcher who mostly types sense, and sometimes does not."""

PLACES = ["123 Lyndon Ave", "9 Mill Rd", "4 Orchard Ln", "Willow Valley Lakes", "2 Gate St"]
NEXT = {
    "dispatched": ["resp", "resp", "resp", "onscene", "staged"],
    "responding": ["onscene", "onscene", "onscene", "staged", "avail"],
    "staged": ["onscene", "avail"],
    "on-scene": ["avail", "avail", "ok", "noans", "aoi", "cmd", "trans {unit} ECH", "waive"],
    "transporting": ["athosp", "avail"],
    "at-hospital": ["avail"],
    "available-on-incident": ["avail", "ok"],
}
ANY = """disp {n} {unit}; move {unit} {n}; swap {unit} {other}; replace {unit}; release {unit}
    onscene {unit} {n}; resp {unit} with 3+1; oos {unit} pump; inservice {unit}; avail {unit}
    avail {unit} {other}; inservice {other}; activity {unit} training; cover {unit} {box}; moveup
    standin {unit} {other}; standin {unit}; type {n} {type}; addr {n} {place} box={box}
    note {n} a [b]remark; strike {n}; merge {n} {m}; close {n} unfounded; reopen {n}
    cancel {n} by caller; allavail {n}; allavail {n}; recall {n}; alarm {n} 2; working {n}
    undercontrol {n}; undercontrol {n} off; downgrade {n}; upgrade {n}; timer {n} start
    timer {n} stop; timer {n} now; par {n} start; par {n} ok; par {n} stop; par {n} missing
    mayday {unit}; mayday; button {unit}; button 7001; resolve {n} safe; resolve {unit} safe
    identify {unit}; evac {n}; unsafe {n} gun; secure {n}; endcmd {n}; passcmd {n}; tg {n}
    tg {n} none; tg {n} for=Water; patch {n}; sector {n} Roof {unit}; mark {n} {fact}
    unmark {n} {fact}; notify {n} police; reached police; remind 7 look; mode {mode}
    mode normal; notice 30 road shut; take {n}; page {n}; handoff {n}; send {n} Engine
    pri {n} 1; pri {n} 4; need {n} Engine; need {n} 2 Ambulance; need {n} Medic; noneed {n}
    noneed {n} Engine; queue {n} {unit}; hold {n} 15; hold {n} 0; dest {n} ECH; disp {n}
    new {type} {place} box={box} for=03:00 to=ECH; send {n} Rescue
    at {unit} the depot; returning {unit}; {unit} clear, returning; crew {unit} Ames, Ruiz
    link {n} {m}; unlink {n} {m}; caution {n} dog for=2h; uncaution 1; tell {unit} call in
    tell all hello; read; log quiet; overflow on; overflow off; calls; shiftlog; quarters {unit}
    send {n} 2 Engine; cancel {n} {m} by caller; disp {n} {m}; take {n} {m}
    atpatient {unit}; trans {unit} MGH pts=2 pri=1; athosp {unit} miles=12; divert ECH 20
    divert ECH off; eta {unit} 12; aidfor {n} county; aidfor {n} off; hospitals
    addunit X{box} Tanker; undo; undo; undo; undo {n}; dsip {n}; resp E99; show {n}; handover"""
TEMPLATES = [part.strip() for line in ANY.splitlines() for part in line.split(";")]


def next_line(random, desk):
    board, state, roll = desk.board, desk.state, random.random()
    calls = state.open_incidents()
    units = list(board.fleet.units)
    fields = {
        "unit": random.choice(units),
        "other": random.choice(units),
        "n": f"#{random.choice(calls).id if calls and roll < 0.97 else random.randint(1, 9)}",
        "m": f"#{random.choice(calls).id if calls else 1}",
        "type": random.choice(list(board.roster.types)),
        "box": random.choice(list(board.roster.areas)),
        "place": random.choice(PLACES),
        "mode": random.choice([*board.profile.modes, "normal"]),
        "fact": random.choice(list(board.profile.facts)),
    }
    prompts = [(r, p) for _, r in sorted(state.records.items()) for p in r.prompts.values()]
    pending = [call for call in calls if call.status == "pending"]
    if roll < 0.06 and len(calls) < 6:
        line = "new {type} {place} box={box}"
    elif roll < 0.16 and pending:
        line = random.choice(["disp #{0}", "disp #{0}", "close #{0} gone"]).format(pending[0].id)
    elif roll < 0.38 and prompts:
        return _answer(random, desk, *random.choice(prompts), fields["unit"])
    elif roll < 0.68 and state.incident_of:
        fields["unit"] = random.choice(sorted(state.incident_of))
        line = random.choice(NEXT[board.status_of(fields["unit"]).status])
        line = line if "{" in line else line + " {unit}"
    else:
        line = random.choice(TEMPLATES)
    line = line.format(**fields)
    if random.random() < 0.1:
        line += f" @{board.clock(desk.now() - random.randint(0, 1500))}"
    return line + " anyway" * (random.random() < 0.05)


def _answer(random, desk, record, prompt, unit):
    view = next(view for view in desk.prompts() if view.id == prompt.id)
    roll = random.random()
    if roll < 0.25 or view.current is None:
        return f"answer {prompt.kind} {record.label if record.is_incident else ''}"
    if roll < 0.3:
        return f"snooze id={prompt.id}"
    values = [value for value, _ in view.current.options] or ["no", "2", "skip", unit, "PPL"]
    return f"step {prompt.id} {view.current.key}={random.choice(values)}"

"""A shift in full swing, for the layout snapshots and the README's picture."""

SHIFT = """
16:40:00 oos tk53 pump repairs
16:40:10 notice 3h Quarry Road is closed at the bridge
16:41:00 new ems 500 market st apt=7C caller=Daughter phone=717-555-0142
16:41:20 disp #1
16:42:30 resp a37-1
16:47:00 onscene a37-1
16:55:00 trans a37-1 mgh
17:02:10 new struct 123 lyndon ave caller=Occupant phone=717-555-0177
17:03:00 disp #2 e50-1 e53-1 e55-1 tk55 r50 a56-1 c50
17:03:30 note #2 Second caller says a man is upstairs
17:04:00 athosp a37-1
17:05:00 resp c50
17:05:10 resp e50-1 4
17:05:40 resp e55-1 e53-1 tk55 r50 a56-1
17:09:00 onscene c50 two-story dwelling, fire on the second floor
17:09:10 working #2
17:09:20 cmd c50
17:10:00 onscene e50-1 e55-1 a56-1
17:12:00 onscene e53-1 tk55 r50
17:14:00 notify #2 police traffic control at Church Street
17:15:00 new crash 1200 eastgate blvd
17:15:20 disp #3 e27-1 a56-3 tr50
17:17:00 resp e27-1 3
17:17:30 resp a56-3
17:18:00 activity e44-1 training
17:19:00 new alarm harlow foundry
17:19:15 disp #4
17:22:40 new fall 40 elm st
"""

LATER_CALLS = (
    "divert mgh 2h",
    "new tree 200 mill rd",
    "new wires 20 church st",
    "new arrest 310 main st",
)


def play_shift(room, desk=None):
    desk = desk or room.desk()
    for line in SHIFT.strip().splitlines():
        stamp, _, command = line.partition(" ")
        room.at(stamp)
        result = desk.submit(command)
        assert result.ok, f"{line}: {result.message}"
    room.at("17:22:50")
    return desk

"""What is asked of the center: to send, to release, to phone, or to correct a call."""

from console.language.phrases.fragments import ALL_UNITS, ANOTHER, ASKING, HOLDING
from console.language.phrases.phrase import Phrase, Sayer, Tail

ASSIGNMENT = (
    Phrase(
        "allavail",
        Sayer.ANYONE,
        Tail.AGREEING,
        rf"(?:(?:plac(?:e|ing)|put|mak(?:e|ing)) )?{ALL_UNITS} (?:are |is |can go )?"
        rf"(?:available|avail){HOLDING}|all units (?:are )?clear(?:ing)?(?=$|\.)"
        r"|(?:the )?(?:incident|call) (?:is )?completed?",
    ),
    Phrase(
        "recall",
        Sayer.ANYONE,
        Tail.AGREEING,
        rf"recall(?:ing|s)?(?: (?:{ALL_UNITS}|the (?:assignment|box)))?{HOLDING}",
    ),
    Phrase(
        "recall",
        Sayer.ANYONE,
        Tail.AGREEING,
        rf"(?:cancel|release|return) {ALL_UNITS},? (?:except(?: for)?|but) (?P<held>.+)"
        r"|hold(?:ing)? (?P<held_too>.+?),? (?:and )?(?:cancel|recall|release|return)(?:ing)? "
        rf"(?:the (?:rest|balance|others)|{ALL_UNITS}(?: else| others)?)",
    ),
    Phrase(
        "release",
        Sayer.SCENE,
        Tail.AGREEING,
        r"(?:you can )?(?:cancel(?:l?ing|s)?|cxl?|disregard|releas(?:e|ing)"
        r"|return) (?P<called_off>.+)",
    ),
    Phrase("send", Sayer.ANYONE, Tail.AFTER_PAUSE, rf"{ASKING} {ANOTHER}(?P<unit_type>.+)"),
    Phrase("disp", Sayer.ANYONE, Tail.AFTER_PAUSE, rf"(?:{ASKING}|put|assign) (?P<wanted>.+)"),
    Phrase(
        "tg",
        Sayer.ANYONE,
        Tail.AGREEING,
        rf"{ASKING} an? (?:ops|tac|fireground|working)?(?: ?(?:channel|talkgroup|tg))?(?=$|[,.;])",
    ),
    Phrase(
        "reached",
        Sayer.ANYONE,
        Tail.ANY,
        r"(?P<contact>[\w -]+?) (?:is |has been |was )?(?:notified|contacted)",
    ),
    Phrase(
        "notify",
        Sayer.ANYONE,
        Tail.ANY,
        rf"(?:{ASKING}|notify|call|contact) (?:the )?(?P<contact>.+)",
    ),
)

CALL_TAKING = (
    Phrase("mode", Sayer.ANYONE, Tail.AGREEING, r"(?P<mode>\w+) (?:mode|alert)"),
    Phrase(
        "addr",
        Sayer.ANYONE,
        Tail.AGREEING,
        r"(?:correct(?:ed)?|wrong|updated?) address,? (?:is |it'?s |to )?"
        r"(?:actually )?(?P<detail>\d.+)",
    ),
    Phrase(
        "button",
        Sayer.ANYONE,
        Tail.AGREEING,
        r"emerg(?:ency)? button(?: activation)?(?: from| on)?(?: radio)?(?: (?P<detail>.+))?",
        is_urgent=True,
    ),
)

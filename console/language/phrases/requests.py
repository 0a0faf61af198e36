"""What is asked of the center: to send, to release, to phone, or to correct a call."""

from console.language.phrases.fragments import (
    ALL_UNITS,
    ANOTHER,
    ASKING,
    COUNT,
    HOLDING,
    ORDINAL,
    THE_REST,
)
from console.language.phrases.phrase import Phrase, Sayer, Tail

REQUEST_VERBS = ("send", "disp", "notify")

ASSIGNMENT = (
    Phrase(
        "noneed",
        Sayer.ANYONE,
        Tail.AGREEING,
        r"no (?P<owed_type>[a-z ]+?) (?:is )?(?:needed|required)"
        r"|(?:the )?(?P<owed_type_too>[a-z ]+?) (?:is )?(?:not|no longer) (?:needed|required)",
    ),
    Phrase(
        "allavail",
        Sayer.ANYONE,
        Tail.AGREEING,
        r"(?:(?:plac(?:e|ing)|put|mak(?:e|ing)) |(?!all (?:are )?avail))"
        rf"{ALL_UNITS} (?:are |is |can go )?"
        rf"(?:available|avail){HOLDING}|all units (?:are )?clear(?:ing)?(?=$|\.)"
        r"|(?:the )?(?:incident|call) (?:is )?completed?",
    ),
    # After a list of units, `all` is those units.
    Phrase("allavail", Sayer.COMMAND, Tail.AGREEING, r"(?P<for_all>all) (?:are )?avail(?:able)?"),
    Phrase("avail", Sayer.CREW, Tail.AGREEING, r"(?P<several>all) (?:are )?avail(?:able)?"),
    Phrase(
        "allavail",
        Sayer.ANYONE,
        Tail.AGREEING,
        rf"hold(?:ing)? (?P<held>.+?),? (?:and )?{THE_REST} (?:are |is |can (?:go )?)?"
        r"(?:available|avail|clear|return)",
    ),
    Phrase(
        "release",
        Sayer.ANYONE,
        Tail.AGREEING,
        rf"(?:cancel|recall|release)(?:l?ing|s)? (?:the )?{ORDINAL} alarm",
    ),
    Phrase("release", Sayer.SCENE, Tail.AGREEING, r"recalling (?P<called_off>.+)"),
    Phrase(
        "recall",
        Sayer.ANYONE,
        Tail.AGREEING,
        rf"recall(?:ing|s)?(?: (?:{ALL_UNITS}|everything|the (?:assignment|box)))?{HOLDING}",
    ),
    Phrase(
        "recall",
        Sayer.ANYONE,
        Tail.AGREEING,
        rf"(?:cancel|release|return) {ALL_UNITS},? (?:except(?: for)?|but) (?P<held>.+)"
        r"|hold(?:ing)? (?P<held_too>.+?),? (?:and )?(?:cancel|recall|release|return)(?:ing)? "
        rf"{THE_REST}",
    ),
    Phrase(
        "release",
        Sayer.SCENE,
        Tail.AGREEING,
        r"(?:you can )?(?:cancel(?:l?ing|s)?|cxl?|disregard|releas(?:e|ing)"
        r"|return) (?P<called_off>.+)",
    ),
    Phrase(
        "send",
        Sayer.ANYONE,
        Tail.AFTER_PAUSE,
        rf"{ASKING} {ANOTHER}(?P<count>{COUNT}) {ANOTHER}(?P<unit_type>.+)",
    ),
    Phrase("send", Sayer.ANYONE, Tail.AFTER_PAUSE, rf"{ASKING} {ANOTHER}(?P<unit_type>.+)"),
    Phrase("send", Sayer.COMMAND, Tail.AGREEING, r"(?:one|1) more (?P<unit_type>.+)"),
    Phrase("page", Sayer.ANYONE, Tail.AGREEING, r"re-?(?:page|tone) (?P<wanted>.+)"),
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
        rf"(?:{ASKING}|notify|call|contact) (?:the |an? )?(?P<contact>.+)",
    ),
)

CALL_TAKING = (
    Phrase(
        "pri",
        Sayer.ANYONE,
        Tail.AGREEING,
        r"(?:(?:make|upgrade|downgrade) (?:(?:this|it|the call) )?(?:to )?|this (?:is|will be) )"
        r"(?:a )?priority (?P<call_priority>[1-5]|one|two|three|four|five)(?: call)?",
    ),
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

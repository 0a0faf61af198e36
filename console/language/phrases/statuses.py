"""What a unit says of itself."""

from console.language.lengths import LENGTH
from console.language.phrases.fragments import (
    ASKING,
    CHECKS,
    LOAD,
    ON_SCENE,
    PLACE,
    RESPONDING,
    STAFF,
    STAFFED,
    WITH,
)
from console.language.phrases.phrase import Phrase, Sayer, Tail
from console.language.whereabouts_words import IN_QUARTERS, RETURNING
from console.procedures.landing_zone import HELICOPTER_FACT, LANDING_ZONE_FACT

HEADING_BACK = "back"  # the word of a response or an arrival that follows a transport

PATIENTS = rf"(?P<load>(?: with)?(?: (?:{LOAD}|(?:class|priority) [1-5])\b)+)?"
# In `staging bottles`, it is not the unit that is staged. Words of place and time are no object.
_AN_OBJECT = (
    r" (?!(?:at|in|on|with|per|for|to|and|near|behind|by|until|till|outside|down|up|out|off|away"
    r"|across|around|short|back|nearby|next|just|here|now|level|\w*waiting|pending|due"
    r"|(?:north|south|east|west)\w*)\b|(?:\w+ ){1,2}(?:blocks?|st|street|ave|rd|road|ln)\b)\w"
)
_DIVERT = r"(?:divert|diversion|bypass)"

STATUSES = (
    Phrase(
        "atpatient",
        Sayer.UNIT,
        Tail.AFTER_PAUSE,
        r"(?:made |making )?(?:patient|pt) contact(?: made)?|atpatient"
        r"|(?:at|with) (?:the )?(?:patient|pt)(?:'?s side)?(?! (?:to|on ?board)\b)",
    ),
    Phrase(
        "resp",
        Sayer.UNIT,
        Tail.ANY,
        rf"(?:returning|(?:{RESPONDING}|going|headed|heading) back)"
        r" to (?P<scene_left>(?:the )?scene)",
        word=HEADING_BACK,
    ),
    Phrase(
        "onscene",
        Sayer.UNIT,
        Tail.ANY,
        r"back (?:on|at) (?:the )?(?:scene|location)",
        word=HEADING_BACK,
    ),
    Phrase(
        "eta",
        Sayer.UNIT,
        Tail.AGREEING,
        r"(?:an )?eta (?:is |of )?(?:about )?(?P<eta>\d{1,3})(?: ?(?:m|mins?|minutes?))?",
    ),
    Phrase(
        "trans",
        Sayer.UNIT,
        Tail.ANY,
        r"(?:divert(?:ing|ed)?|redirect(?:ing|ed)|rerout(?:ing|ed)|chang(?:ing|ed) destination)"
        rf" to (?P<new_hospital>{PLACE})",
    ),
    Phrase(
        "athosp",
        Sayer.UNIT,
        Tail.AFTER_PAUSE,
        r"(?:(?:arriv\w+|out|on location) )?at (?:the )?(?:hospital|hosp|er|ed|destination)"
        r"|athosp|h$",
    ),
    Phrase(
        "athosp",
        Sayer.UNIT,
        Tail.AFTER_PAUSE,
        rf"(?:(?:(?:arriv\w+|out|on location) )?at|arrived|arriving) (?P<reached>{PLACE})",
    ),
    Phrase(
        "trans",
        Sayer.UNIT,
        Tail.ANY,
        r"(?:transporting|transport|x?port(?:ing)?|trans|txp?"
        rf"|t){PATIENTS}(?: to)? (?P<destination>{PLACE})",
    ),
    Phrase(
        "trans",
        Sayer.UNIT,
        Tail.ANY,
        rf"(?:(?:{RESPONDING}|going|headed|heading|taking){PATIENTS} )?(?:to |(?<= ))"
        rf"(?P<hospital>{PLACE})",
    ),
    Phrase(
        "resp",
        Sayer.UNIT,
        Tail.ANY,
        rf"(?:{RESPONDING}) to (?P<bound_for>[^,;]+?(?=$|[,;]| with \w)){STAFFED}",
    ),
    Phrase("resp", Sayer.UNIT, Tail.ANY, rf"(?:{RESPONDING})(?! (?:to|back)\b){STAFFED}"),
    Phrase("resp", Sayer.UNIT, Tail.AGREEING, rf"r{STAFFED}"),
    Phrase("resp", Sayer.UNIT, Tail.AGREEING, rf"{WITH}{STAFF}"),
    Phrase(
        "aoi",
        Sayer.UNIT,
        Tail.AGREEING,
        r"(?:available|avail) (?:on|at) (?:the )?(?:incident|scene|location)|aoi"
        r"|on (?:scene|location),? but available",
    ),
    Phrase("onscene", Sayer.UNIT, Tail.ANY, r"(?:at|in) station (?P<covered>\w+)"),
    Phrase(
        "onscene",
        Sayer.UNIT,
        Tail.ANY,
        rf"(?:(?:arrived |arriving )?(?:{ON_SCENE})|at (?:the )?scene|os|o/s|o)(?!,? eta)"
        rf"(?:,? {WITH}{STAFF}(?=$|[,.;!]))?",
    ),
    Phrase(
        "staged",
        Sayer.CREW,
        Tail.ANY,
        r"(?:(?:in|at) )?(?P<remark>level (?:[123]|one|two|three))(?: stag(?:ed|ing)|$)"
        rf"|stag(?:ed|ing)(?!{_AN_OBJECT})|in staging|st$",
    ),
    Phrase(
        "avail",
        Sayer.UNIT,
        Tail.AGREEING,
        r"(?:available|avail|clear),? reason=(?P<reason>.+)",
    ),
    Phrase(
        "avail",
        Sayer.UNIT,
        Tail.AGREEING,
        rf"(?:clear(?:ed|ing)?|available|avail) (?:from |of |at )?(?P<left>{PLACE})",
    ),
    Phrase(
        "avail",
        Sayer.UNIT,
        Tail.AGREEING,
        r"(?:available|avail|avl)(?: (?:in|at) (?:quarters|qtrs|station))?|av|a$"
        r"|(?:clear(?:ed|ing)?|clr)(?: (?:the )?(?:scene|call|incident|hospital))?",
    ),
    Phrase(
        "release",
        Sayer.CREW,
        Tail.AGREEING,
        r"(?:has been )?(?:cancell?ed|released|recalled|not needed)(?: en ?route)?"
        r"(?: by \w[\w-]*(?: [\w-]+)?)?"
        r"|can (?:cancel|disregard|return|go (?:home|available)|be released)",
    ),
    Phrase("activity", Sayer.UNIT, Tail.ANY, r"(?:out )?(?:on|at|for) (?P<activity>.+)"),
    Phrase("returning", Sayer.UNIT, Tail.AGREEING, RETURNING),
    Phrase("quarters", Sayer.UNIT, Tail.AGREEING, IN_QUARTERS),
    Phrase("at", Sayer.UNIT, Tail.AGREEING, rf"(?:out )?at (?P<own_place>{PLACE})"),
    Phrase(
        "move",
        Sayer.CREW,
        Tail.AGREEING,
        r"(?:divert(?:ing|ed)?|reassign(?:ed)?|mov(?:e|ing))(?: to (?P<call_place>.+))?",
    ),
    Phrase(
        "button",
        Sayer.CREW,
        Tail.ANY,
        r"(?:(?:hit|pressed|pushed|activated) (?:the|their|his|her|its) (?:emergency )?"
        r"|emerg(?:ency)? )button(?: activation)?",
        is_urgent=True,
    ),
    Phrase("oos", Sayer.UNIT, Tail.ANY, r"out of service|oos"),
    Phrase("inservice", Sayer.UNIT, Tail.AGREEING, r"(?:back )?in[ -]?service"),
    Phrase(
        "waive",
        Sayer.UNIT,
        Tail.AGREEING,
        r"(?:(?:no need (?:for|to continue)|do(?:es)?(?: not|n'?t) need|no"
        r"|cancel|discontinue|stop|waives?)"
        rf" (?:the |any )?{CHECKS}(?: (?:needed|necessary|required))?)|waive",
    ),
    Phrase(
        "ok",
        Sayer.UNIT,
        Tail.AGREEING,
        r"(?:(?:(?:status|welfare) check,?|status|crew|all|everything|everyone)(?: is|'s)? "
        r"|checks |doing )?"
        r"(?:ok|okay|o\.k|fine|good)(?: here)?",
    ),
    Phrase(
        "noans",
        Sayer.UNIT,
        Tail.AFTER_PAUSE,
        r"noans|no (?:answer|reply)(?: from)?|no response from|not answering|did(?: not"
        r"|n'?t) answer",
    ),
)

# What is said of hospitals and helicopters.
PATIENT_CARE = (
    Phrase(
        "divert",
        Sayer.ANYONE,
        Tail.ANY,
        rf"(?P<diverted>[^,;]+?) (?:is )?(?:going )?on {_DIVERT},? (?P<length>{LENGTH})",
    ),
    Phrase(
        "divert",
        Sayer.ANYONE,
        Tail.ANY,
        rf"(?P<diverted>[^,;]+?) (?:is )?(?:going )?on {_DIVERT},? (?:until|till?) "
        r"(?P<until>\d\d?:?\d\d)(?! ?[ap]\.?m\b)",
    ),
    Phrase(
        "divert",
        Sayer.ANYONE,
        Tail.AGREEING,
        rf"(?P<diverted>[^,;]+?) (?:is )?(?:now )?off (?:of )?{_DIVERT}",
    ),
    Phrase(
        "mark",
        Sayer.ANYONE,
        Tail.AFTER_PAUSE,
        rf"(?:{ASKING}|launch) (?:an? |the )?"
        r"(?P<helicopter>(?:medical )?helicopter|medevac|air medical|chopper)",
        word=HELICOPTER_FACT,
    ),
    Phrase(
        "mark",
        Sayer.ANYONE,
        Tail.ANY,
        r"(?:the )?(?:landing zone|lz) (?:(?:is |will be )?(?:set up )?(?:at|in) "
        r"|(?:is|will be) (?=the ))(?P<landing_zone>.+)",
        word=LANDING_ZONE_FACT,
    ),
)

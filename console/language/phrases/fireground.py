"""What is said of command, and of the fire."""

from console.language.phrases.fragments import (
    A_FIREFIGHTER,
    ACCOUNTED,
    ALL_UNITS,
    ASKING,
    BUILDING,
    CALMLY,
    COUNT,
    MARKS,
    ORDINAL,
    THE_REST,
)
from console.language.phrases.phrase import Phrase, Sayer, Tail

COMMAND = (
    Phrase(
        "cmd",
        Sayer.ANYONE,
        Tail.AFTER_PAUSE,
        r"(?:transferring|transfer(?:red)?|turning(?: over)?)"
        r"(?: command)? (?:over )?to (?P<taker>.+)"
        r"|command (?:is |has been )?transferred to (?P<taker_too>.+)",
    ),
    Phrase(
        "cmd",
        Sayer.CREW,
        Tail.AFTER_PAUSE,
        r"(?:(?:i'?ll |will )?(?:be |ha(?:s|ve) |take |assume |establish )?"
        r"|(?:has |have )?(?:establish(?:ing|ed|es)|est|assum(?:ing|ed|es)|tak(?:ing|es|en)|in) )"
        r"(?:(?:tactical |incident )?(?:command|cmd|ic)(?: \d+[a-z]?| established)?)(?! post)",
    ),
    Phrase(
        "cmd",
        Sayer.CREW,
        Tail.AFTER_PAUSE,
        r"(?:ha(?:s|ve)|establish(?:ing|ed)|assuming|taking|will be) "
        r"(?P<command_place>(?:\w+ ){1,4})command",
    ),
    Phrase("cmd", Sayer.CREW, Tail.AGREEING, r"(?P<command_place>(?:\w+ ){1,3})command"),
    Phrase("cmdname", Sayer.ANYONE, Tail.AGREEING, r"call (?:it|this) (?P<detail>.+ command)"),
    Phrase(
        "sector",
        Sayer.CREW,
        Tail.AFTER_PAUSE,
        r"(?:assigned(?: to| as)?|is|has|will be) (?:the )?(?P<sector>rit|rehab|safety|ventilation"
        r"|water supply|accountability|(?:division|div) \w+|\w+(?= (?:sector|group)$))"
        r"(?: sector| group)?(?=$|[,.;])",
    ),
    Phrase(
        "sector",
        Sayer.CREW,
        Tail.AGREEING,
        r"(?:assigned(?: to)?|to) (?:the )?(?P<sector>roof)"
        r"|assigned(?: to)? (?:the )?(?P<sector_too>interior|basement|rear|search|triage)",
    ),
    Phrase("endcmd", Sayer.ANYONE, Tail.ANY, r"terminating command"),
    Phrase("passcmd", Sayer.ANYONE, Tail.AFTER_PAUSE, r"pass(?:ing|es|ed)? command|passcmd"),
    Phrase(
        "endcmd",
        Sayer.ANYONE,
        Tail.AFTER_PAUSE,
        r"(?:command (?:is |has been )?)?terminated|terminat(?:ing|e)(?: command)?(?=$|[,.;])",
    ),
)

FIREGROUND = (
    Phrase(
        "reenter",
        Sayer.COMMAND,
        Tail.AGREEING,
        r"(?:the )?evacuation (?:is over|(?:is |has been )?lifted)"
        r"(?:,? (?:crews|units) (?:are |can )?go(?:ing)? back in)?",
    ),
    Phrase(
        "evac",
        Sayer.ANYONE,
        Tail.AFTER_PAUSE,
        rf"(?:(?:{ASKING}|order(?:ing|s)?|sound(?:ing)?|call(?:ing)? for) (?:the |an? )?)?"
        rf"(?:{ALL_UNITS},? )?(?:emergency )?evac(?:uate|uation)?(?:,? evacuate)*(?: tones?)?"
        rf"(?: (?:of )?{BUILDING})?(?: immediately)?"
        rf"|(?:get|pull(?:ing)?|order(?:s|ing)?|wants?) {ALL_UNITS} out(?: of {BUILDING})?(?: now)?"
        r"(?=$|[,.;!]| per )",
        is_urgent=True,
    ),
    # From a crew, or with more words, this reports that they are out.
    Phrase("evac", Sayer.COMMAND, Tail.AGREEING, r"every(?:one|body) out(?: now)?"),
    Phrase(
        "unsafe",
        Sayer.ANYONE,
        Tail.ANY,
        r"(?:the )?scene (?:is )?(?:not |no longer |un|in)(?:secured?|safe)|unsafe scene",
        is_urgent=True,
    ),
    Phrase(
        "par",
        Sayer.ANYONE,
        Tail.ANY,
        rf"(?:par,? )?(?:{A_FIREFIGHTER} (?:is |are )?(?:missing|unaccounted for)"
        rf"|missing {A_FIREFIGHTER})|par,? (?:{COUNT}) missing",
        word="missing",
        is_urgent=True,
    ),
    Phrase(
        "secure",
        Sayer.ANYONE,
        Tail.AGREEING,
        r"(?:the )?scene (?:is |has been )?(?:now )?(?:secured?|safe)",
    ),
    Phrase(
        "working",
        Sayer.ANYONE,
        Tail.AFTER_PAUSE,
        r"(?:(?:ha(?:s|ve)|got|we'?ve got|this is|it'?s|confirm(?:ed|ing|s)?|declar\w+|with) )?"
        r"(?:a )?(?:confirmed )?working (?:structure |house )?(?:fire|job)"
        r"|(?:it'?s|it is|this is) a worker(?=$|[,.;!])",
    ),
    Phrase(
        "undercontrol",
        Sayer.ANYONE,
        Tail.ANY,
        r"(?:(?:the )?fire (?:is )?)?no longer under control",
        word="off",
    ),
    Phrase(
        "undercontrol",
        Sayer.ANYONE,
        Tail.AFTER_PAUSE,
        r"(?:(?:plac(?:e|ing)|mark(?:ing)?|ha(?:s|ve)) )?"
        r"(?:(?:the )?(?:(?:brush |car |barn )?fire|barn|situation|incident|it)(?: is|'s)? )?"
        r"(?:now )?under control"
        r"(?=$|[,.;!]| per | at this time| and | hold)|(?:fire )?uc$",
    ),
    Phrase(
        "alarm",
        Sayer.ANYONE,
        Tail.AFTER_PAUSE,
        rf"(?:(?:{ASKING}|strik(?:e|ing)|transmit|sound|(?:upgrad(?:e|ing)|go(?:ing)?) to"
        rf"|make (?:it|this)) )?(?:an? |the )?{ORDINAL} alarm(?: assignment)?",
    ),
    Phrase(
        "par",
        Sayer.COMMAND,
        Tail.AGREEING,
        r"(?:par(?: check)?(?: is)?,? (?:ok|good|complete)|(?:ha(?:s|ve)|good) (?:a )?par)"
        rf"(?:,? {ACCOUNTED})?|(?:par,? )?{ACCOUNTED}",
        word="ok",
    ),
    Phrase(
        "par",
        Sayer.COMMAND,
        Tail.AGREEING,
        r"(?:stop|end|conclud(?:e|ing)|discontinue) (?:the )?par(?: checks?| timer)?"
        r"|par (?:is )?concluded",
        word="stop",
    ),
    Phrase(
        "par",
        Sayer.COMMAND,
        Tail.AGREEING,
        rf"(?:(?:{ASKING}|initiat(?:e|ing)|conduct(?:ing)?|starting|do|call(?:ing)? for) )?"
        r"(?:a |the )?par(?: checks?| timer)?",
        word="start",
    ),
    Phrase(
        "timer",
        Sayer.COMMAND,
        Tail.AGREEING,
        r"no (?:need for )?(?:further|more) (?:notifications?|marks)(?: needed)?"
        rf"|(?:stop|discontinue|cancel) {MARKS}",
        word="stop",
    ),
    Phrase(
        "timer",
        Sayer.ANYONE,
        Tail.AFTER_PAUSE,
        rf"(?:continue|keep) (?:{MARKS}|(?:the )?notifications?)(?: going| running)?",
        word="continue",
    ),
    Phrase("timer", Sayer.ANYONE, Tail.AFTER_PAUSE, rf"(?:re)?start {MARKS}", word="start"),
    Phrase(
        "downgrade",
        Sayer.SCENE,
        Tail.AGREEING,
        rf"(?:(?:have )?(?:{ALL_UNITS}|{THE_REST}),? (?:can |to )?)?"
        r"(?:(?:continue|respond|proceed|come)(?: in)? )?"
        rf"(?:{CALMLY}|under caution|(?:at a )?reduced rate)|slow your response"
        rf"|downgrad(?:e|ing)(?: {ALL_UNITS}| (?:the )?(?:response|units|call))?(?: to {CALMLY})?",
    ),
    Phrase(
        "upgrade",
        Sayer.SCENE,
        Tail.AFTER_PAUSE,
        r"upgrad(?:e|ing)(?: the response)? to emergency(?: response)?|emergency response",
    ),
    Phrase(
        "type",
        Sayer.ANYONE,
        Tail.AFTER_PAUSE,
        r"(?:(?:upgrad(?:e|ing)|change)(?: (?:this|it|type))? to|retype(?: to| as)?"
        r"|make (?:it|this))"
        r" (?:an? )?(?P<call_type>.+)",
    ),
)

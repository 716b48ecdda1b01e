"""Short words that no rule can tell: abbreviations, initialisms that look like words, elided names and so on."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# The first expansion is how the abbreviation is said.
ABBREVIATIONS: dict[str, dict[str, tuple[str, ...]]] = {
    "en": {
        "&": ("and",),
        "%": ("percent", "per cent"),
        "approx": ("approximately",),
        "ave": ("avenue",),
        "blvd": ("boulevard",),
        "bros": ("brothers",),
        "capt": ("captain",),
        "cpl": ("corporal",),
        "dept": ("department",),
        "dr": ("doctor",),
        "etc": ("et cetera", "etcetera"),
        "ft": ("feet",),
        "govt": ("government",),
        "jr": ("junior",),
        "kg": ("kilograms",),
        "km": ("kilometers", "kilometres"),
        "lt": ("lieutenant",),
        "ltd": ("limited",),
        "mr": ("mister",),
        "mrs": ("missus",),
        "ms": ("miz",),
        "mt": ("mount",),
        "ok": ("okay",),
        "prof": ("professor",),
        "pvt": ("private",),
        "rd": ("road",),
        "sgt": ("sergeant",),
        "sr": ("senior",),
        "st": ("saint",),
        "vs": ("versus",),
    },
    "cs": {
        "&": ("a",),
        "%": ("procent", "procenta", "procento"),
        "apod": ("a podobně",),
        "atd": ("a tak dále", "a tak dál"),
        "cca": ("cirka",),
        "doc": ("docent", "docentka", "docenta"),
        "dr": ("doktor", "doktorka", "doktora", "doktore", "doktorem", "doktorovi"),
        "ing": ("inženýr", "inženýrka", "inženýra", "inženýrem"),
        "judr": ("doktor", "doktorka"),
        "kč": ("korun", "koruny", "koruna"),
        "kg": ("kilogramů", "kilo"),
        "km": ("kilometrů", "kilometry", "kilometr"),
        "kpt": ("kapitán", "kapitána"),
        "mgr": ("magistr", "magistra"),
        "mj": ("mimo jiné",),
        "mjr": ("major", "majora"),
        "mudr": ("doktor", "doktorka"),
        "např": ("například",),
        "plk": ("plukovník", "plukovníka"),
        "prof": ("profesor", "profesorka", "profesora", "profesorem"),
        "resp": ("respektive",),
        "sv": ("svatý", "svatého", "svatá", "svaté", "svatém", "svatou"),
        "tj": ("to jest", "to je"),
        "tzn": ("to znamená",),
        "tzv": ("takzvaný", "takzvaná", "takzvané", "takzvaně", "takzvaného", "takzvanou"),
        "ul": ("ulice", "ulici"),
    },
}

# One side is also a word or a name in its own right, so they stand for each other only beside another word.
CLIPPINGS: dict[str, dict[str, tuple[str, ...]]] = {
    "en": {
        "co": ("company",),
        "col": ("colonel",),
        "corp": ("corporation",),
        "dr": ("drive",),
        "ft": ("fort",),
        "gen": ("general",),
        "gov": ("governor",),
        "inc": ("incorporated",),
        "mrs": ("misses",),
        "ms": ("miss",),
        "rep": ("representative",),
        "rev": ("reverend",),
        "sen": ("senator",),
        "st": ("street",),
    },
    "cs": {"gen": ("generál", "generála")},
}

# Said letter by letter, though they could be read as words.
INITIALISMS = _words(
    "aaa abs aclu ai aig aka aol api ar asap ceo cia cio coo diy dui eeg eps epa er esg eta eu ev ice icu id "
    "ieee ip ipo irs iq it la oecd ods pa pga roe roi sos suv uae ucla ufo ui uk un ups url us usa usaf usda "
    "uv vat vip who wto"
)

# English words that have no other forms to a searcher, though a lemmatiser files "us" under "we".
PRONOUNS = _words("i me he him she her it its we us they them you who whom this these that those")
# And those that it takes for something else: "ai" for half of "ain't".
FRAGMENTS = _words("ai an ca don em gon na re ta the ve wan wo")
# What is counted in Roman numerals.
NUMBERED = _words("act article book chapter class part phase stage title type volume war")

ELIDED_NAMES = _words(
    "d'amato d'angelo d'arcy d'artagnan d'souza l'oreal o'brian o'brien o'byrne o'callaghan o'casey "
    "o'connell o'conner o'connor o'day o'dell o'doherty o'donnell o'donoghue o'donovan o'driscoll o'dwyer "
    "o'farrell o'flaherty o'gorman o'grady o'halloran o'hara o'hare o'higgins o'keefe o'keeffe o'leary "
    "o'loughlin o'mahony o'malley o'meara o'neal o'neil o'neill o'regan o'reilly o'riordan o'rourke o'shea "
    "o'sullivan o'toole o'clock"
)

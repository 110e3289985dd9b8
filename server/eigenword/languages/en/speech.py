"""The words that tell quoted speech from a quoted title or a program's message."""

from eigenword.languages.base import SpeechCues

_PAST = """added admitted agreed announced answered argued asked barked began begged bellowed boasted called chuckled
    complained confessed continued cried declared demanded drawled exclaimed explained gasped grinned groaned growled
    grumbled grunted hissed hollered insisted interrupted joked laughed moaned mumbled murmured muttered observed
    pleaded protested recalled remarked remembered repeated replied retorted roared said sang screamed shouted shrugged
    sighed snapped snarled sneered snorted sobbed spat stammered swore testified told warned whined whispered
    yelled""".split()
_AS_OFTEN_OF_WRITING = "added called continued repeated".split()

SPEECH = SpeechCues(
    verbs=frozenset(
        """adds admits asks explains insists mutters recalls remembers replies say saying says shouts tell telling tells
        whispers yells""".split()
    ).union(set(_PAST).difference(_AS_OFTEN_OF_WRITING)),
    past_verbs=frozenset(_PAST).difference(_AS_OFTEN_OF_WRITING),
    pronouns=frozenset("ain he her him his i me my she us we y ya yer".split()),
    of_writing=frozenset(
        """box chapter choose enter entitled example guide heading link manual message named option page press print
        prints readme section see select set shows spec specification test text title titled type value
        window""".split()
    ),
    of_programs=frozenset(
        """banner button checkbox click command compiler dialog displays docs documentation error exception label
        labeled labelled log logs menu output popup prompt server string tab tooltip warning""".split()
    ),
)

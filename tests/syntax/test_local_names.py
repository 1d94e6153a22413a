import random

from reasoning.model.names import OWL, local_name
from reasoning.syntax.resolve.local_names import LocalNames


def test_searching_and_the_index_find_the_same_entities():
    for seed in range(50):
        pick = random.Random(seed)
        iris = sorted({"urn:" + "".join(pick.choices("aab#/.\n", k=pick.randint(0, 5))) for _ in range(60)})
        found = LocalNames([OWL + "a", *iris])
        for name in ["".join(pick.choices("ab.", k=pick.randint(0, 3))) for _ in range(40)]:
            assert found[name] == [iri for iri in iris if local_name(iri) == name]

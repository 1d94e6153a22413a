"""Jobs for the tests' workers."""


def never_ends(kb, *, options, monitor):
    """Real grounding, which nothing can interrupt, in constant memory."""
    import clingo

    control = clingo.Control(["--warn=none"])
    control.add("n(1..3000). p :- n(A), n(B), n(C), n(D), A * B + C * D < 0.")
    monitor.phase("Grounding")
    control.ground([("base", [])])

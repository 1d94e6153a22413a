"""The functions that clingo calls while it grounds, for all that it cannot compute exactly itself."""

from typing import NamedTuple

from clingo import Function, Number, Symbol

from reasoning.model import limits
from reasoning.model.diagnostics import NOWHERE, LimitError, Span, SurniaError, error
from reasoning.model.monitor import Monitor
from reasoning.model.program import Clause
from reasoning.model.terms import Literal
from reasoning.solvers.builtins import Undefined
from reasoning.solvers.conditions import Binding, Computation, Externals, solutions
from reasoning.solvers.symbols import Symbols

_NO_OUTPUT = Function("")


class Site(NamedTuple):
    """A computation in a clause."""

    clause: Clause
    computation: Computation
    recursive: bool

    @property
    def span(self) -> Span:
        return self.clause.source.span if self.clause.source else NOWHERE


class Callbacks:
    def __init__(self, symbols: Symbols, externals: Externals, monitor: Monitor) -> None:
        self.sites: list[Site] = []
        self.undefined: dict[int, dict[tuple[Symbol, ...], str]] = {}
        """For each site, the inputs on which it was undefined, and why."""
        self._symbols = symbols
        self._externals = externals
        self._monitor = monitor
        self._cache: dict[tuple[Symbol, ...], list[Symbol]] = {}
        self._invented = self._invented_length = 0

    def compute(self, *key: Symbol) -> list[Symbol]:
        """`@compute(site, inputs…)`: for each solution its output, or a tuple if there is not just one."""
        results = self._cache.get(key)
        if results is None:
            self._monitor.check()
            if len(self._cache) > 100_000:
                self._cache.clear()
            results = self._cache[key] = self._solve(key[0].number, key[1:])
        return results

    def failed(self, *key: Symbol) -> list[Symbol]:
        """`@failed(site, inputs…)`: the inputs as a tuple, if the site was undefined on them."""
        return [Function("", key[1:])] if key[1:] in self.undefined[key[0].number] else []

    def _solve(self, number: int, inputs: tuple[Symbol, ...]) -> list[Symbol]:
        site = self.sites[number]
        constants = [self._symbols.constants[str(symbol.number)] for symbol in inputs]
        binding = dict(zip(site.computation.inputs, constants, strict=True))
        try:
            found = solutions(site.computation.condition, binding, self._externals)
        except Undefined as reason:
            if not site.clause.quiet:
                self.undefined.setdefault(number, {})[inputs] = str(reason)
            return []
        except SurniaError as problem:
            raise type(problem)(error(problem.diagnostic.code, str(problem), site.span)) from problem
        return [self._outputs(site, solution) for solution in found]

    def _outputs(self, site: Site, solution: Binding) -> Symbol:
        outputs = []
        for variable in site.computation.outputs:
            value, known = solution[variable], len(self._symbols.constants)
            outputs.append(Number(int(self._symbols.code_of_canonical(value))))
            if site.recursive and isinstance(value, Literal) and len(self._symbols.constants) > known:
                self._count(site, value)
        if not outputs:
            return _NO_OUTPUT
        return outputs[0] if len(outputs) == 1 else Function("", outputs)

    def _count(self, site: Site, value: Literal) -> None:
        self._invented += 1
        self._invented_length += len(value.lexical)
        if self._invented > limits.MAX_COMPUTED_VALUES or self._invented_length > limits.MAX_COMPUTED_LENGTH:
            where = f"The rule on line {site.span.line}" if site.span.line else "A rule"
            message = (
                f"{where} feeds on its own results, and was stopped after {self._invented:,} new values. "
                "Bound it with a comparison, such as X < 1000."
            )
            raise LimitError(error("limit", message, site.span))

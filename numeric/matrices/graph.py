"""Directed graphs on the states 0..n-1, each given as the neighbours of every state."""

import math
from collections.abc import Collection, Iterable, Sequence
from typing import TypeAlias

Graph: TypeAlias = Sequence[Collection[int]]


def reached(graph: Graph, starts: Iterable[int]) -> set[int]:
    """The starts, and all states on paths from them."""
    seen = set(starts)
    pending = list(seen)
    while pending and len(seen) < len(graph):
        for state in graph[pending.pop()]:
            if state not in seen:
                seen.add(state)
                pending.append(state)
    return seen


def components(forward: Graph, backward: Graph) -> list[tuple[int, ...]]:
    """The strong components, such that edges lead only to later ones (Kosaraju's method)."""
    finished: list[int] = []
    unplaced: set[int] = set()
    stack = [(-1, iter(reversed(range(len(forward)))))]
    while stack:
        for state in stack[-1][1]:
            if state not in unplaced:
                unplaced.add(state)
                stack.append((state, iter(forward[state])))
                break
        else:
            finished.append(stack.pop()[0])
    found = []
    for root in reversed(finished):
        if root in unplaced:
            unplaced.remove(root)
            members = [root]
            for member in members:
                joining = unplaced.intersection(backward[member])
                unplaced -= joining
                members += joining
            found.append(tuple(sorted(members)))
    return found


def cycle_divisor(graph: Graph) -> int:
    """The gcd of the cycle lengths of a strongly connected graph; 0 if it has no cycle."""
    depth, queue, divisor = {0: 0}, [0], 0
    for state in queue:
        for neighbour in graph[state]:
            if neighbour not in depth:
                depth[neighbour] = depth[state] + 1
                queue.append(neighbour)
            divisor = math.gcd(divisor, depth[state] + 1 - depth[neighbour])
        if divisor == 1:
            break
    return divisor

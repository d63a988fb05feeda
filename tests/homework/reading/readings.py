"""How an answer is understood, before it is judged."""

from slotlib.homework.problem import Problem, find_quantity
from slotlib.homework.reading.answers import Options, read_answer
from slotlib.homework.reading.givens import read_givens


def likeliest(quantity, answer, **givens):
    problem = Problem.stated(find_quantity(quantity), read_givens(givens))
    return min(read_answer(answer, problem, Options()), key=lambda reading: reading.doubt)

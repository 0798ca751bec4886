class Closure:
    def __init__(self, node, bound, evaluate):
        self.node, self.bound, self.evaluate = node, bound, evaluate

    def at(self, x):
        return self.evaluate(self.node.body, {**self.bound, self.node.parameter: x})

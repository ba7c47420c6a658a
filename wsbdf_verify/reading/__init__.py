"""All that knows how people write things: text, files, NumPy, SymPy and NodePy. Nothing is evaluated as code."""

"""Runs a lab's WebAssembly without a browser."""

import dataclasses

import numpy as np
import wasmtime

from crimemodels.web.wasm import wasm_file


class KernelRaisedError(Exception):
    """Holds the pickled exception."""


class Instance:
    def __init__(self, lab):
        self.store = wasmtime.Store()
        module = wasmtime.Module.from_file(self.store.engine, wasm_file(lab))
        self.exports = wasmtime.Instance(self.store, module, []).exports(self.store)
        self.call("_initialize")

    def call(self, name, *arguments):
        return self.exports[name](self.store, *arguments)

    def read(self, start, size):
        return bytes(self.exports["memory"].read(self.store, start, start + size))

    def __call__(self, request):
        self.exports["memory"].write(
            self.store, request.tobytes(), self.call("reserve", request.size)
        )
        length = self.call("run", request.size)
        if length < 0:
            raise KernelRaisedError(self.read(self.call("failure"), self.call("failure_length")))
        return np.frombuffer(self.read(self.call("view"), 8 * length))


def in_webassembly(lab):
    """The same lab with its entry swapped."""
    return dataclasses.replace(lab, entry=Instance(lab))

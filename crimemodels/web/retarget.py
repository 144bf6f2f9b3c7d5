"""Compile numba kernels to WebAssembly: ``python -m crimemodels.web.retarget MODULE FILE ...``.

This must run in a process of its own, with the settings in ``wasm.ENVIRONMENT``, because code that
numba has optimised or cached for the host cannot be retargeted.
"""

import importlib
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import llvmlite.binding as llvm
import numba
from numba.core import caching, codegen, lowering

TRIPLE = "wasm32-unknown-wasi"
VECTOR = numba.float64[::1]


def _skip_machine_code() -> None:
    """Nothing compiled here runs here, and making it callable would take most of the time.

    This reaches into numba, whose version is pinned. From here on, calling a kernel would crash.
    """
    codegen.JITCodeLibrary._finalize_specific = lambda library: None
    codegen.JITCodeLibrary.get_pointer_to_function = _no_pointer
    codegen.JITCPUCodegen.set_env = lambda generator, name, environment: None
    lowering.BaseLower.create_cpython_wrapper = lambda lower, release_gil=False: None
    caching.Cache.save_overload = lambda cache, signature, result: None


def _no_pointer(library: codegen.JITCodeLibrary, name: str) -> int:
    library._ensure_finalized()
    return 1


def _portable_code(module: str) -> tuple[str, str]:
    """The intermediate code of the module's ``entry``, and that function's symbol."""
    entry = importlib.import_module(module).entry
    root = numba.njit(VECTOR(VECTOR), no_cpython_wrapper=True, no_cfunc_wrapper=True)(
        lambda request: entry(request)
    )
    text = re.sub(r"(?m)^target (triple|datalayout) = .*$", "", root.inspect_llvm((VECTOR,)))
    # The address of a host object must never reach the page. If one is really used, linking fails.
    text = re.sub(
        r"(?m)^(@\S*numba\.dynamic\.globals\S*) = \w+ global (\S+) .*$",
        r"\1 = external constant \2",
        text,
    )
    return text, root.overloads[(VECTOR,)].fndesc.mangled_name


def _object_code(text: str, symbol: str) -> bytes:
    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    machine = llvm.Target.from_triple(TRIPLE).create_target_machine(
        features="+simd128", opt=3, reloc="static", codemodel="default"
    )
    header = f'target datalayout = "{machine.target_data}"\ntarget triple = "{TRIPLE}"\n'
    code = llvm.parse_assembly(header + text)
    code.get_function(symbol).name = "kernel"
    for item in [*code.functions, *code.global_variables]:
        if not item.is_declaration and item.name != "kernel":
            item.linkage = "internal"  # lets the optimiser drop what the kernel never calls
    tuning = llvm.create_pipeline_tuning_options(speed_level=3)
    tuning.loop_vectorization = tuning.loop_unrolling = tuning.loop_interleaving = True
    passes = llvm.create_pass_builder(machine, tuning)
    passes.getModulePassManager().run(code, passes)
    return machine.emit_object(code)


def compile_entry(module: str, destination: Path) -> None:
    """Write the module's ``entry``, linked with the runtime and libm, to a .wasm file."""
    with tempfile.TemporaryDirectory(dir=destination.parent) as scratch:
        compiled, linked = Path(scratch, "kernel.o"), Path(scratch, "kernel.wasm")
        compiled.write_bytes(_object_code(*_portable_code(module)))
        runtime = Path(__file__).with_name("runtime.c")
        linker = [sys.executable, "-m", "ziglang", "cc", "--target=wasm32-wasi", "-O2", "-s"]
        subprocess.run(
            [*linker, "-mexec-model=reactor", compiled, runtime, "-o", linked], check=True
        )
        linked.replace(destination)


if __name__ == "__main__":
    for name in sys.argv[1::2]:
        importlib.import_module(name)
    numba.njit(lambda: 0)()  # starts numba's runtime, which does need machine code
    _skip_machine_code()
    for name, path in zip(sys.argv[1::2], sys.argv[2::2], strict=True):
        compile_entry(name, Path(path))

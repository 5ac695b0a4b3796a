"""Writes the same objects in each of HDF5's layouts. Element i of the dataset draws/.../k is k + i/8."""

from pathlib import Path

import h5py
import numpy as np

LAYOUTS = {
    "earliest": {"libver": "earliest"},
    "user-block": {"libver": "earliest", "userblock_size": 1024},
    "v108": {"libver": "v108", "userblock_size": 512},
    "latest": {"libver": "latest"},
    "ordered": {"track_order": True},
}
RAMP = np.arange(6) / 8
Path("outside.bin").write_bytes(RAMP.tobytes())
with h5py.File("outside.h5", "w") as file:
    file["ramp"] = RAMP


def add_kinds(group):
    group["type"] = np.dtype([("p", ">f4"), ("eps", "<f8")])
    group.create_dataset("committed", data=np.ones(3, group["type"].dtype), dtype=group["type"])
    group["pointers"] = np.array([(1.5, "a", 2.5)], [("p", "f8"), ("name", h5py.string_dtype()), ("eps", "f8")])
    group["texts"], group["scalar"], group["cube"] = ["a", "é"], 2, np.arange(24).reshape(2, 3, 4)
    group["nothing"], group["é ☉"] = h5py.Empty("f8"), RAMP
    group["soft"], group["far"], group["twice"] = (
        h5py.SoftLink("/kinds/cube"),
        h5py.ExternalLink("outside.h5", "/"),
        group["cube"],
    )
    group.create_dataset("unwritten", (4,), "f8", fillvalue=7)
    group.create_dataset("packed", data=RAMP, compression="gzip", shuffle=True)
    group.create_dataset("external", (6,), "f8", external="outside.bin")
    view = h5py.VirtualLayout((6,), "f8")
    view[:] = h5py.VirtualSource(group["packed"])
    group.create_virtual_dataset("virtual", view)
    for index, unit in enumerate(["MeV", "GeV", "MeV", np.bytes_("cgs"), np.bytes_("SI "), "", 5, ["km"]]):
        group.create_dataset(f"unit{index}", data=RAMP).attrs["Units"] = unit
    many = group.create_dataset("annotated", data=RAMP)
    for holder in [many, group]:
        holder.attrs.update({**{f"note{index}": index for index in range(20)}, "unit": "fm^-3"})


for name, options in LAYOUTS.items():
    # Names this many and this long give B-trees of three levels, and a heap within a heap.
    for count in [20, 2600]:
        with h5py.File(f"{name}-{count}.h5", "w", **options) as file:
            ordered = options.get("track_order")
            file.attrs["title"] = name
            draws = file.create_group("draws", track_order=ordered)
            for k in np.random.default_rng(1).permutation(count):
                draws[f"{'x' * (k % 400)}{'' if k % 50 else 'group/'}{k}"] = k + RAMP
            for gone in list(draws)[3::7]:
                del draws[gone]
            add_kinds(file.create_group("kinds", track_order=ordered))

with h5py.File("all-linked-elsewhere.h5", "w") as file:
    file["first"] = h5py.ExternalLink("outside.h5", "/")
with h5py.File("one-linked-elsewhere.h5", "w") as file:
    file.update({f"draw{k}/{column}": RAMP for k in range(2) for column in ["p", "eps"]})
    file["draw2"] = h5py.ExternalLink("outside.h5", "/")
with h5py.File("virtual-column-elsewhere.h5", "w") as file:
    file["eos/p"], file["eos/eps"] = RAMP, RAMP
    view = h5py.VirtualLayout((6,), "f8")
    view[:] = h5py.VirtualSource("outside.h5", "ramp", (6,))
    file.create_virtual_dataset("eos/n", view)
with h5py.File("external-columns-elsewhere.h5", "w") as file:
    for column in ["p", "eps"]:
        file[f"draw0/{column}"] = RAMP
        file.create_dataset(f"draw1/{column}", (6,), "f8", external="outside.bin")

ORDERS = {
    "plain": ">f8",
    "whole": ">i4",
    "records": [("a", ">f8"), ("b", ">u2")],
    "mixed": [("a", ">f8"), ("b", "<f4")],
    "byte": [("a", ">f8"), ("b", "u1")],
    "text": [("a", ">f8"), ("b", "S4")],
    "pointer": [("a", ">f8"), ("b", h5py.string_dtype())],
    "nested": [("a", ">f8"), ("b", [("c", ">f4"), ("d", "<f4")])],
}
with h5py.File("big-endian.h5", "w") as file:
    for name, kind in ORDERS.items():
        values = np.zeros(3, kind)
        (values["a"] if values.dtype.names else values)[:] = [1, 2, 300]
        if name == "pointer":
            values["b"] = "text"
        file[name] = values
        file.create_dataset(f"{name}-packed", data=values, compression="gzip")

"""Writes the tables of a JSON file in every container, as the usual libraries do."""

import gzip
import io
import json
import sys
import tarfile
import zipfile

import h5py
import numpy as np
import pandas as pd

with open(sys.argv[1]) as file:
    tables = [pd.DataFrame(rows)[["p", "eps", "n"]] for rows in json.load(file)]
one = tables[0]
named = {f"draw{i}": table for i, table in zip([8, 9, 10], tables, strict=True)}
length = max(map(len, tables))
stack = {name: np.array([table[name].reindex(range(length)) for table in tables]) for name in one}
long = pd.concat([table.assign(eos_id=name) for name, table in named.items()])
params = pd.DataFrame({"label": ["a", "é b"], "K": [100.0, 120.0], "gamma": [2, 2]})


def records(frame):
    kinds = {name: "S8" for name in frame if not pd.api.types.is_numeric_dtype(frame[name])}
    encoded = frame.assign(**{name: frame[name].str.encode("utf-8") for name in kinds})
    return encoded.to_records(index=False, column_dtypes=kinds)


def npy(array):
    buffer = io.BytesIO()
    np.save(buffer, array)
    return buffer.getvalue()


def tar(path, members, mode="w", kind=tarfile.PAX_FORMAT):
    with tarfile.open(path, mode, format=kind) as archive:
        for name, content in members.items():
            info = tarfile.TarInfo(name)
            info.size = len(content)
            archive.addfile(info, io.BytesIO(content))


def workbook(path, sheets):
    with pd.ExcelWriter(path) as writer:
        pd.DataFrame({"About": ["made for a test"]}).to_excel(writer, sheet_name="notes", index=False)
        for name, frame in sheets.items():
            frame.to_excel(writer, sheet_name=name, index=False, startrow=2, startcol=1)


def csv(frame):
    return frame.to_csv(index=False).encode()


np.savez("one.npz", **one, other=np.arange(7.0), source="text", metadata=np.array({"a": 1}))
np.savez_compressed("one-deflated.npz", **{name: one[name].to_numpy(">f8") for name in one})
np.save("one-records.npy", records(one))
np.save("one-matrix.npy", np.asfortranarray(one.to_numpy()))
np.save("one-wide.npy", np.ascontiguousarray(one.to_numpy().T))
one.to_json("one.json", orient="records", double_precision=15)
with h5py.File("one.h5", "w", userblock_size=512) as file:
    for name, unit in [("p", "MeV/fm^3"), ("eps", "MeV/fm^3"), ("n", "fm^-3")]:
        file.create_dataset(f"cold/{name}", data=one[name], compression="gzip").attrs["units"] = unit
    file["elsewhere"] = h5py.ExternalLink("many-groups.h5", "/draw9")
tar("one.tar.gz", {"./README": b"words", "../../table.csv": csv(one)}, "w:gz")
with open("one.h5", "rb") as file, gzip.open("one.h5.gz", "wb") as packed:
    packed.write(file.read())

np.savez("many-stack.npz", **stack)
np.savez_compressed("many-columns-first.npz", **{name: np.asfortranarray(values) for name, values in stack.items()})
np.savez("many-matrices.npz", **{name: table.to_numpy() for name, table in named.items()})
np.save("many-cube.npy", np.stack(list(stack.values()), axis=-1))
np.savez("many-long.npz", **{name: np.array(list(long[name])) for name in long})
with h5py.File("many-groups.h5", "w") as file:
    for name, table in named.items():
        for column in table:
            file[f"{name}/{column}"] = table[column]
with h5py.File("many-records.h5", "w") as file:
    for name, table in named.items():
        file[f"eos/{name}"] = records(table)
    file["ns/draw8"] = records(pd.DataFrame({"M": [1.0, 2.0], "R": [12.0, 11.0]}))
with h5py.File("many-stack.h5", "w") as file:
    for name, values in stack.items():
        file.create_dataset(name, data=values, chunks=True, compression="gzip")
tar("many.tar", {f"{'long' * 40}/{name}.csv": csv(table) for name, table in named.items()}, kind=tarfile.GNU_FORMAT)
tar("many.tgz", {f"{'long' * 40}/{name}.npy": npy(records(table)) for name, table in named.items()}, "w:gz")
with zipfile.ZipFile("many.zip", "w", zipfile.ZIP_DEFLATED) as archive:
    for name, table in named.items():
        archive.writestr(f"{name}.csv.gz", gzip.compress(csv(table)))
    archive.writestr("__MACOSX/._draw8.csv.gz", b"\0\5")

np.savez("params.npz", **{name: np.array(list(params[name])) for name in params})
np.save("params.npy", records(params))
with h5py.File("params.h5", "w", track_order=True) as file:
    for name in params:
        file[name] = list(params[name])
tar("params.tar", {"draws.csv": csv(params), "table.csv": csv(one)})
for ending in ["xlsx", "ods"]:
    workbook(f"one.{ending}", {"EOS": one})
    workbook(f"many.{ending}", named)
    workbook(f"params.{ending}", {"table": one, "draws": params})

for name, table in named.items():
    table.to_hdf("many-frames.h5", key=name)
    # Whole numbers have a block of their own, which comes between the others.
    mixed = table.assign(row=range(len(table)))[["p", "row", "eps", "n"]].astype({"n": "f4"})
    mixed.to_hdf("many-packed-frames.h5", key=f"eos/{name}", complevel=4)
    mixed.rename(columns={"p": "p [MeV/fm³]"}).to_hdf("many-frame-tables.h5", key=name, format="table")
pd.DataFrame(one.to_numpy()).to_hdf("one-bare-frame.h5", key="eos")
long.rename(columns={"eos_id": 0}).to_hdf("frame-labels.h5", key="draws")
long.set_index("eos_id").to_hdf("many-long-frame.h5", key="draws")
long.set_index("eos_id").to_hdf("many-long-frame-table.h5", key="draws", format="table")
params.set_index("label").to_hdf("params-frame.h5", key="posterior")
params.to_hdf("params-frame-table.h5", key="posterior", format="table")
long.to_hdf("frame-pickle.h5", key="draws")
pd.concat(named).to_hdf("frame-levels.h5", key="draws")
long.astype({"eos_id": "category"}).to_hdf("frame-categories.h5", key="draws", format="table")
pd.concat(named, names=["eos", "row"]).to_hdf("many-levels-frame-table.h5", key="draws", format="table")

with h5py.File("many-long-records.h5", "w") as file:
    file["draws"] = long.to_records(index=False, column_dtypes={"eos_id": h5py.string_dtype()})
np.savez("many-stack-named.npz", **stack, names=np.array(list(named), object), mass=np.ones(3), radius=np.ones(3))
np.savez("unread-ids.npz", **{name: long[name].to_numpy() for name in long})
np.save("unread-records.npy", np.zeros(3, [("p", "f8", 5), ("eps", "f8", 5)]))
with h5py.File("unread-ragged.h5", "w") as file:
    for name in one:
        file.create_dataset(name, (3,), h5py.vlen_dtype("f8"))[0] = one[name]
with h5py.File("unread-lzf.h5", "w") as file:
    for name in one:
        file.create_dataset(name, data=np.ones(100), compression="lzf")

rho = 1.66e-27 * 1e45 * one.n
with h5py.File("one.eos.h5", "w") as file:
    group = file.create_group("eos_barotropic")
    group.attrs["eos_type"] = "barotr_table"
    group["rmd"], group["press"] = rho, one.p * 1.602176634e32
    group["sed"] = one.eps * 1.602176634e32 / 299792458**2 / rho - 1
np.save("pickle.npy", np.array([{"p": 1}]))
with h5py.File("loop.h5", "w") as file:
    group = file.create_group("a")
    group["b"] = group
with h5py.File("huge.h5", "w") as file:
    for name in ["p", "eps"]:
        file.create_dataset(name, shape=(10**11,), dtype="f8", chunks=(1000,))

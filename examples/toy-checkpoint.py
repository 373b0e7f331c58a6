"""Writes a small sharded checkpoint of random bfloat16 weights: python3 toy-checkpoint.py FOLDER"""

import json
import pathlib
import random
import struct
import sys

SHARDS = {
    "model-1.safetensors": {"embed.weight": (256, 128), "norm.weight": (128,)},
    "model-2.safetensors": {"layer.up.weight": (512, 128), "layer.down.weight": (128, 512)},
}


def weight(name):
    """Norms lie near 1. One weight in 200 of the last matrix is an outlier, as in trained models."""
    normal = sum(random.random() for _ in range(12)) - 6
    if "norm" in name:
        return 1 + normal / 10
    return normal / 50 * (10 if "down" in name and random.random() < 0.005 else 1)


def write(file, tensors):
    """Returns the size of the data."""
    header, data = {}, b""
    for name, shape in tensors.items():
        count = shape[0] * (shape[1] if len(shape) > 1 else 1)
        header[name] = {"dtype": "BF16", "shape": shape, "data_offsets": [len(data), len(data) + 2 * count]}
        data += b"".join(struct.pack("<f", weight(name))[2:] for _ in range(count))
    text = json.dumps(header).encode()
    text += b" " * (-len(text) % 8)
    file.write_bytes(struct.pack("<Q", len(text)) + text + data)
    return len(data)


random.seed(1)
folder = pathlib.Path(sys.argv[1])
folder.mkdir()
size = sum(write(folder / shard, tensors) for shard, tensors in SHARDS.items())
places = {name: shard for shard, tensors in SHARDS.items() for name in tensors}
index = {"metadata": {"total_size": size}, "weight_map": places}
(folder / "model.safetensors.index.json").write_text(json.dumps(index, indent=2))
(folder / "config.json").write_text('{"model_type": "toy"}\n')

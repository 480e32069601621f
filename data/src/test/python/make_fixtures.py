"""Writes the data module's test files, and what Pillow and NumPy make of them.

Run it with no arguments. The pictures are drawn here, from a fixed seed.
"""

import io
import struct
import zlib
from pathlib import Path

import numpy as np
from PIL import Image, ImageCms, ImageOps, PngImagePlugin

RESOURCES = Path(__file__).parent.parent / "resources" / "fixtures"
ADAM7 = [(0, 0, 8, 8), (0, 4, 8, 8), (4, 0, 8, 4), (0, 2, 4, 4), (2, 0, 4, 2), (0, 1, 2, 2), (1, 0, 2, 1)]


def picture(height, width, noise):
    y, x = np.mgrid[0:1 : height * 1j, 0:1 : width * 1j]
    pixels = np.stack([40 + 180 * x, 30 + 190 * y, 200 - 80 * x - 70 * y], axis=-1)
    pixels += np.random.default_rng(1).uniform(-noise, noise, pixels.shape)
    return Image.fromarray(pixels.clip(0, 255).astype(np.uint8))


def saved(image, file_format, **options):
    buffer = io.BytesIO()
    image.save(buffer, file_format, **options)
    return buffer.getvalue()


def png(pixels, colour_type, interlaced=False):
    """Writes the kinds of PNG that Pillow reads but cannot write."""

    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    passes = ADAM7 if interlaced else [(0, 0, 1, 1)]
    rows = [row for y, x, down, right in passes for row in pixels[y::down, x::right]]
    height, width = pixels.shape[:2]
    header = struct.pack(">IIBBBBB", width, height, 8 * pixels.itemsize, colour_type, 0, 0, interlaced)
    data = zlib.compress(b"".join(b"\0" + row.tobytes() for row in rows))
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", data) + chunk(b"IEND", b"")


def exif(orientation, byte_order=">"):
    tags = Image.Exif()
    tags.endian = byte_order
    tags[0x010F] = "camera"
    tags[0x0112] = orientation
    return tags.tobytes()


def xmp(orientation):
    return b'<x:xmpmeta><rdf:Description tiff:Orientation="%d"/></x:xmpmeta>' % orientation


def png_text(key, text, international=False, compressed=False):
    chunks = PngImagePlugin.PngInfo()
    (chunks.add_itxt if international else chunks.add_text)(key, text, zip=compressed)
    return chunks


def raw_profile(data):
    return f"\nexif\n{len(data):8}\n{data[:20].hex()}\n{data[20:].hex()}\n"


def gif_on_canvas(gif, width, height, left, top):
    frame = gif.index(b",\0\0\0\0" + gif[6:10])
    size, place = struct.pack("<HH", width, height), struct.pack("<HH", left, top)
    return gif[:6] + size + gif[10 : frame + 1] + place + gif[frame + 5 :]


def webp_on_canvas(webp, width, height, left, top):
    def pair(first, second):
        return first.to_bytes(3, "little") + second.to_bytes(3, "little")

    frame = webp.index(b"ANMF") + 8
    return webp[:24] + pair(width - 1, height - 1) + webp[30:frame] + pair(left // 2, top // 2) + webp[frame + 6 :]


def red_and_blue_swapped():
    """A colour profile that no decoder could apply unnoticed."""
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    return srgb.replace(b"rXYZ", b"-XYZ").replace(b"bXYZ", b"rXYZ").replace(b"-XYZ", b"bXYZ")


def write_images(folder):
    rgb = picture(12, 20, noise=3)
    grey = rgb.convert("L")
    rgba = rgb.copy()
    rgba.putalpha(grey)
    palette = rgb.quantize(16)
    cmyk = Image.merge("CMYK", [*ImageOps.invert(rgb).split(), grey.point(lambda level: level // 2)])
    frames = {"save_all": True, "append_images": [ImageOps.mirror(rgb)]}
    profile = red_and_blue_swapped()
    files = {
        "rgb.png": saved(rgb, "PNG"),
        "grey.png": saved(grey, "PNG"),
        "one-bit.png": saved(rgb.convert("1"), "PNG"),
        "palette.png": saved(palette, "PNG", transparency=3),
        "alpha.png": saved(rgba, "PNG"),
        "grey-alpha.png": saved(rgba.convert("LA"), "PNG"),
        "interlaced.png": png(np.array(rgb), 2, interlaced=True),
        "16-bit.png": png((np.array(rgba).astype(int) * 256 + 200).astype(">u2"), 6),
        "grey-16-bit.png": png((np.array(grey).astype(int) * 257).astype(">u2"), 0),
        "profile.png": saved(rgb, "PNG", icc_profile=profile),
        "turned.png": saved(rgb, "PNG", exif=exif(6)),
        "rgb.jpg": saved(rgb, "JPEG", quality=90),
        "full-chroma.jpg": saved(rgb, "JPEG", quality=90, subsampling=0),
        "grey.jpg": saved(grey, "JPEG"),
        "progressive.jpg": saved(rgb, "JPEG", progressive=True),
        "cmyk.jpg": saved(cmyk, "JPEG", quality=90),
        "profile.jpg": saved(rgb, "JPEG", icc_profile=profile),
        "turned-little-endian.jpg": saved(rgb, "JPEG", exif=exif(8, "<")),
        "rgb.bmp": saved(rgb, "BMP"),
        "grey.bmp": saved(grey, "BMP"),
        "palette.bmp": saved(palette, "BMP"),
        "one-bit.bmp": saved(rgb.convert("1"), "BMP"),
        "alpha.bmp": saved(rgba, "BMP"),
        "palette.gif": saved(palette, "GIF", transparency=3),
        "animated.gif": saved(rgb, "GIF", **frames),
        "lossless.webp": saved(rgb, "WEBP", lossless=True),
        "alpha.webp": saved(rgba, "WEBP", lossless=True),
        "animated.webp": saved(rgb, "WEBP", lossless=True, **frames),
        "profile.webp": saved(rgb, "WEBP", lossless=True, icc_profile=profile),
        "turned.webp": saved(rgb, "WEBP", lossless=True, exif=exif(5)),
        "lossy.webp": saved(rgb, "WEBP", quality=90),
        "lossy-alpha.webp": saved(rgba, "WEBP", quality=90),
    }
    xmp_key, exif_key = "XML:com.adobe.xmp", "Raw profile type exif"
    files |= {
        "xmp.png": saved(rgb, "PNG", pnginfo=png_text(xmp_key, xmp(6).decode(), international=True)),
        "xmp-compressed.png": saved(rgb, "PNG", pnginfo=png_text(xmp_key, xmp(3).decode(), True, True)),
        "xmp-and-exif.png": saved(rgb, "PNG", exif=exif(1), pnginfo=png_text(xmp_key, xmp(6).decode())),
        "raw-exif.png": saved(rgb, "PNG", pnginfo=png_text(exif_key, raw_profile(exif(8)))),
        "raw-exif-compressed.png": saved(rgb, "PNG", pnginfo=png_text(exif_key, raw_profile(exif(5)), False, True)),
        "xmp.jpg": saved(rgb, "JPEG", xmp=xmp(6)),
        "xmp.webp": saved(rgb, "WEBP", lossless=True, xmp=xmp(7)),
        "small-frame.gif": gif_on_canvas(saved(palette, "GIF", background=5), 25, 16, 3, 1),
        "small-frame-transparent.gif": gif_on_canvas(files["palette.gif"], 25, 16, 2, 4),
        "large-frame.gif": gif_on_canvas(files["palette.gif"], 8, 8, 1, 0),
        "small-frame.webp": webp_on_canvas(files["animated.webp"], 25, 16, 4, 2),
    }
    for orientation in range(1, 9):
        files[f"turned-{orientation}.jpg"] = saved(rgb, "JPEG", optimize=True, exif=exif(orientation))
    expected = {}
    for name, content in files.items():
        (folder / name).write_bytes(content)
        image = ImageOps.exif_transpose(Image.open(io.BytesIO(content)))
        expected[name] = np.array(image.convert("RGB"))
    # Pillow clips 16-bit grey at 255, where it should scale it.
    expected["grey-16-bit.png"] = expected["grey.png"]
    np.savez_compressed(RESOURCES / "decoded.npz", **expected)


def centre_crop(image, short_side, side):
    """torchvision's Resize(short_side) and CenterCrop(side), in Pillow's terms."""
    width, height = (short_side * length // min(image.size) for length in image.size)
    left, top = round((width - side) / 2), round((height - side) / 2)
    return image.resize((width, height), Image.BILINEAR).crop((left, top, left + side, top + side))


def write_resized():
    source = picture(23, 37, noise=100)
    results = {
        "source": source,
        "grey": source.convert("L"),
        "tall": source.transpose(Image.TRANSPOSE),
        "crop-16-of-source": centre_crop(source, 16, 11),
        "crop-11-of-source": centre_crop(source, 11, 11),
        "crop-30-of-tall": centre_crop(source.transpose(Image.TRANSPOSE), 30, 11),
    }
    for height, width in [(8, 8), (23, 10), (5, 37), (31, 41), (1, 1)]:
        results[f"{height}x{width}"] = source.resize((width, height), Image.BILINEAR)
    np.savez_compressed(RESOURCES / "resized.npz", **{name: np.array(image) for name, image in results.items()})


def write_arrays(folder):
    counting = np.arange(24).reshape(2, 3, 4)
    for code in ["u1", "i1", "<i2", "<u2", "<i4", "<u4", "<i8", "<u8", "<f2", "<f4", "<f8", ">i2", ">u4", ">i8", ">f2", ">f4", ">f8"]:
        name = code.replace("<", "").replace(">", "big-endian-")
        np.save(folder / f"counting-{name}.npy", counting.astype(code))
    np.save(folder / "counting-fortran-u1.npy", np.asfortranarray(counting.astype("u1")))
    np.save(folder / "counting-fortran-f4.npy", np.asfortranarray(counting.astype(">f4")))
    for version in (2, 3):
        with open(folder / f"counting-version-{version}.npy", "wb") as file:
            np.lib.format.write_array(file, counting.astype("f4"), (version, 0))
    np.save(folder / "scalar.npy", np.float32(1.5))
    np.save(folder / "bool.npy", np.array([True, False, True]))
    np.save(folder / "negative.npy", np.array([-128, -1, 127], "i1"))
    np.save(folder / "unsigned.npy", np.array([2**32 - 1], "u4"))
    np.save(folder / "objects.npy", np.array([{}, []], dtype=object))
    np.save(folder / "text.npy", np.array(["cat"]))
    np.save(folder / "records.npy", np.zeros(1, [("x", "f4")]))
    np.save(folder / "complex.npy", np.zeros(1, "c8"))
    pixels = np.arange(20, dtype="u1").reshape(5, 2, 2)
    splits = {"x_train": pixels[:3], "y_train": [[2], [0], [1]], "x_test": pixels[3:], "y_test": [[1], [2]]}
    np.savez(folder / "keras.npz", **splits)
    np.savez_compressed(folder / "keras-compressed.npz", **splits)


if __name__ == "__main__":
    for name in ("images", "arrays"):
        (RESOURCES / name).mkdir(parents=True, exist_ok=True)
    write_images(RESOURCES / "images")
    write_resized()
    write_arrays(RESOURCES / "arrays")

"""The thesis's section 5.4: a UE starts an adaptive video while four others download.

Every gateway carries 40 Mb/s, and every UE may have 20. Two of the downloads are web subscribers' and two
are video subscribers'.
"""

import json
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean

from benchmarks.harness import network
from local_testbed.testbed import Testbed
from slicewright.ues import open_ues

LADDER = {360: 1, 480: 2.5, 720: 5, 900: 8, 1080: 12}  # Lines to Mb/s.
PLAY_SECONDS, HEAD_START = 30, 6
DOWNLOADERS = ("001010000000011", "001010000000021", "001010000000012", "001010000000022")
VIEWER = "001010000000031"
PLAYER, ORIGIN = (Path(__file__).with_name(name) for name in ("hls_player.py", "origin.py"))


def contracts(services: list[str], scaling: str) -> str:
    """An IMSI's last digit picks the service, if there are two."""
    plane = {"uprate": "10 Mbps", "downrate": "20 Mbps", "scaling": scaling}
    sold = {name: {"planes": {f"{name}1": plane}} for name in services}
    return json.dumps({"default": services[0], "imsi_digits": 1, "contracts": sold})


SCENARIOS = {
    "One shared gateway": contracts(["all"], "fixed"),
    "Slices, no provisioning": contracts(["video", "web"], "fixed"),
    "Slices with provisioning": contracts(["video", "web"], "reactive"),
}


def encode(folder: Path) -> None:
    command = ["ffmpeg", "-v", "error", "-f", "lavfi", "-i", "testsrc2=size=1920x1080:rate=25:duration=8"]
    for index, (lines, mbps) in enumerate(LADDER.items()):
        command += ["-map", "0:v", f"-filter:v:{index}", f"scale=-2:{lines}"]
        for option in ("b", "minrate", "maxrate", "bufsize"):
            command += [f"-{option}:v:{index}", f"{mbps}M"]
    command += ["-c:v", "libx264", "-preset", "ultrafast", "-x264-params", "nal-hrd=cbr", "-g", "50"]
    command += ["-f", "hls", "-hls_time", "2", "-hls_playlist_type", "vod", "-master_pl_name", "master.m3u8"]
    command += ["-var_stream_map", " ".join(f"v:{index}" for index in range(len(LADDER)))]
    subprocess.run([*command, str(folder / "stream%v.m3u8")], check=True, stdin=subprocess.DEVNULL)


def watch(scenario: str, media: Path) -> list[dict[str, float]]:
    with network(scenario) as (home, _), ThreadPoolExecutor(len(DOWNLOADERS)) as pool:
        cloud, ues = Testbed(home.testbed).cloud, open_ues(home)
        origin = next(server for name, server in cloud.servers().items() if name.startswith("dn-"))
        address = origin.addresses["sgi"]
        serve = cloud.command(origin.name, [sys.executable, str(ORIGIN), address])
        with subprocess.Popen(
            serve, cwd=media, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        ) as server:
            try:
                for imsi in DOWNLOADERS:
                    ues.attach(imsi)
                downloads = [
                    pool.submit(ues.speed, imsi, HEAD_START + PLAY_SECONDS + 3, "down")
                    for imsi in DOWNLOADERS
                ]
                time.sleep(HEAD_START)
                ues.attach(VIEWER)
                play = [sys.executable, str(PLAYER), f"http://{address}:8080/master.m3u8", str(PLAY_SECONDS)]
                lines = subprocess.run(
                    ues.command(VIEWER, play), check=True, stdout=subprocess.PIPE
                ).stdout.splitlines()
                for download in downloads:
                    download.result()
            finally:
                server.terminate()
    return [json.loads(line) for line in lines]


def draw(results: dict[str, list[dict[str, float]]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 3.4), layout="constrained")
    titles = {"throughput": "Throughput of each segment", "bitrate": "Bitrate that the player reached"}
    for axes, (key, title) in zip(figure.subplots(1, 2), titles.items(), strict=True):
        for (name, segments), colour in zip(results.items(), ("#d55e00", "#e69f00", "#0072b2"), strict=True):
            times, values = [each["time"] for each in segments], [each[key] / 1e6 for each in segments]
            axes.plot(times, values, ".-", color=colour, label=name)
        axes.set(title=title, xlabel="Seconds", ylabel="Mb/s", ylim=(0, None), xlim=(0, None))
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(axis="y", alpha=0.3)
    figure.legend(
        *figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False
    )
    figure.savefig(path, dpi=110)


def run(plot: Path) -> None:
    with tempfile.TemporaryDirectory() as media:
        encode(Path(media))
        results = {name: watch(scenario, Path(media)) for name, scenario in SCENARIOS.items()}
    for name, segments in results.items():
        throughput, bitrate = (
            mean(each[key] for each in segments) / 1e6 for key in ("throughput", "bitrate")
        )
        stalled = sum(each["stalled"] for each in segments)
        print(
            f"{name}: throughput {throughput:.1f} Mb/s, bitrate {bitrate:.1f} Mb/s, stalled {stalled:.1f} s"
        )
    draw(results, plot)
    print(f"Drawn in {plot}")

"""Independent listeners, for the two checks beside this file. It imports nothing of Toneout's.

    PYTHON tests/audio/listeners.py tones|words [MODEL]

PYTHON is that of an environment with `icad-tone-detection`, or with `torch` and `transformers`.
Each WAV file that is named on standard input gives one line of JSON.
"""

import json
import sys
import wave


def tones(paths):
    from icad_tone_detection import tone_detect

    for path in paths:
        found = tone_detect(path, detect_mdc=False, detect_dtmf=False)
        yield {
            "pairs": [each["detected"] for each in found.two_tone_result],
            "long": [each["detected"] for each in found.long_result],
            "hi_lo": [sorted(each["detected"]) for each in found.hi_low_result],
            "pulsed": [each["detected"] for each in found.pulsed_result],
        }


def words(paths, model_name):
    """The files are at 16 kHz. Whisper is given no hint of what it may hear."""
    import numpy
    import torch
    from transformers import WhisperForConditionalGeneration, WhisperProcessor

    torch.set_num_threads(1)  # more are slower on a busy machine
    processor = WhisperProcessor.from_pretrained(model_name)
    model = WhisperForConditionalGeneration.from_pretrained(model_name)
    for path in paths:
        with wave.open(path) as file:
            samples = numpy.frombuffer(file.readframes(file.getnframes()), numpy.int16) / 32768
        features = processor(samples, sampling_rate=16000, return_tensors="pt").input_features
        tokens = model.generate(features, language="en", task="transcribe", max_new_tokens=110)
        yield processor.batch_decode(tokens, skip_special_tokens=True)[0].strip()


if __name__ == "__main__":
    listener = {"tones": tones, "words": words}[sys.argv[1]]
    for heard in listener((line.rstrip("\n") for line in sys.stdin), *sys.argv[2:]):
        print(json.dumps(heard), flush=True)

"""Signs a run, and shows whether a signed run has been changed.

The seal is a digest of the run, which anyone can check and which reports print. The proof is the
seal under a key that stays in the signer's account, so that there a forged seal shows too.
"""

import hmac
import os
import secrets
from datetime import datetime
from hashlib import sha256
from pathlib import Path

from console.exercise.judgement import Signature, SignatureState
from console.exercise.saved_run import SavedRun, seal_of

KEY_BYTES = 32
KEY_ID_DIGITS = 16
PRINTED_DIGITS = 16
GROUP_DIGITS = 4
_OWNER_ONLY = 0o600
CHANGED_WARNING = "CHANGED AFTER SIGNING"


def sign(run: SavedRun, name: str, key_path: Path, now: datetime) -> None:
    """Put a signature on a run, with this account's key, which is made if there is none."""
    key = _key_in(key_path) or _new_key(key_path)
    signature = Signature(name, now.isoformat(timespec="seconds"), _id_of(key))
    run.signature = signature
    signature.seal = seal_of(run)
    signature.proof = _proof_of(signature.seal, key)
    run.signature_state = SignatureState.VERIFIED


def check_proof(run: SavedRun, key_path: Path) -> None:
    """Settle the state of a signature whose seal matches, if this account's key made it."""
    signature = run.signature
    if signature is None or run.signature_state is not SignatureState.SEAL_MATCHES:
        return
    key = _key_in(key_path)
    if key and _id_of(key) == signature.key_id:
        is_proven = _proof_of(signature.seal, key) == signature.proof
        run.signature_state = SignatureState.VERIFIED if is_proven else SignatureState.CHANGED


def signature_line(run: SavedRun) -> str:
    """Return who signed a run and when, and whether it still stands."""
    signature = run.signature
    if signature is None:
        return "Not signed."
    day, _, time_of_day = signature.signed_at.partition("T")
    signed = f"by {signature.name} on {day} at {time_of_day[:5]}"
    if run.signature_state is SignatureState.CHANGED:
        return f"{CHANGED_WARNING}. This is not the run that was signed {signed}."
    starts = range(0, PRINTED_DIGITS, GROUP_DIGITS)
    seal = "-".join(signature.seal[start : start + GROUP_DIGITS] for start in starts)
    if run.signature_state is SignatureState.VERIFIED:
        return f"Signed {signed}, and unchanged since. Seal {seal}."
    return f"Signed {signed}, on another account. Compare seal {seal} with the signed copy."


def _key_in(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        return b""


def _new_key(path: Path) -> bytes:
    key = secrets.token_bytes(KEY_BYTES)
    path.parent.mkdir(parents=True, exist_ok=True)
    with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT, _OWNER_ONLY), "wb") as file:
        file.write(key)
        file.flush()
        os.fsync(file.fileno())
    return key


def _id_of(key: bytes) -> str:
    return sha256(key).hexdigest()[:KEY_ID_DIGITS]


def _proof_of(seal: str, key: bytes) -> str:
    return hmac.new(key, seal.encode(), sha256).hexdigest()

"""Pages through a real SMTP server on loopback."""

import asyncio
import logging
import ssl
from email import message_from_bytes, policy
from pathlib import Path

import pytest
import trustme
from aiosmtpd.smtp import SMTP, AuthResult

from console.errors import FileProblems
from console.service.http_client import _load_certificates
from console.service.links import check_links
from tests.links.conftest import center_with_pagers

PAGERS = "for,kind,address\n50,email,crew@example.org\nppl,email,storm@example.org"
LOGIN = 'user = "dispatch"\npassword = "s3cret"\n'
CALL = ("new STRUCT 12 Oak St box=50 caller=Ames", "disp #1 E50-1 R50 TK53")


class Mailbox:
    def __init__(self):
        self.messages = []
        self.refusals = {}

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.refusals:
            return self.refusals.pop(address)
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        message = message_from_bytes(envelope.content, policy=policy.default)
        message.recipients = envelope.rcpt_tos
        message.was_private = server.transport.get_extra_info("ssl_object") is not None
        message.had_login = bool(session.authenticated)
        self.messages.append(message)
        return "250 OK"


def example_in_the_manual():
    manual = (Path(__file__).parents[2] / "docs" / "paging.md").read_text(encoding="utf-8")
    return manual.partition("dispatch-email.txt\n")[2].partition("```")[0].splitlines()


def check_login(server, session, envelope, mechanism, login):
    is_right = (login.login, login.password) == (b"dispatch", b"s3cret")
    return AuthResult(success=is_right, handled=False)


@pytest.fixture(scope="module")
def authority():
    return trustme.CA()


@pytest.fixture
def trust(authority, tmp_path, monkeypatch):
    """Puts the test's authority where OpenSSL looks for the system's own."""
    authority.cert_pem.write_to_path(tmp_path / "county.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "county.pem"))
    _load_certificates.cache_clear()
    yield
    _load_certificates.cache_clear()


@pytest.fixture
async def mail(authority):
    """Starts a server, and returns its mailbox and the table that names it."""
    listeners = []

    async def start(security, login=""):
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        authority.issue_cert("127.0.0.1").configure_cert(context)
        mailbox = Mailbox()
        options = {"authenticator": check_login, "auth_required": bool(login)}
        if security == "starttls":
            options |= {"tls_context": context, "require_starttls": True}
        listener = await asyncio.get_running_loop().create_server(
            lambda: SMTP(mailbox, hostname="mail.test", **options),
            "127.0.0.1",
            0,
            ssl=context if security == "tls" else None,
        )
        listeners.append(listener)
        table = (
            f'[paging.smtp]\nhost = "127.0.0.1"\nport = {listener.sockets[0].getsockname()[1]}\n'
            f'security = "{security}"\nsender = "desk@example.org"\ncity = "Millbrook"\n{login}'
        )
        return mailbox, table

    yield start
    for listener in listeners:
        listener.close()


@pytest.mark.parametrize(("security", "login"), [("none", ""), ("starttls", LOGIN), ("tls", "")])
async def test_a_page_arrives_in_the_cadpage_layout(mail, position, trust, security, login):
    mailbox, table = await mail(security, login)
    desk = position(table, pagers=PAGERS)
    desk.do(CALL[0], "caution #1 floor is up", CALL[1])
    await desk.pump()
    [message] = mailbox.messages
    assert (message.recipients, message["Subject"]) == (["crew@example.org"], "Structure fire")
    assert (message.was_private, message.had_login) == (security != "none", bool(login))
    assert message.get_content().splitlines() == example_in_the_manual()
    assert desk.marks("page-") == ["page-sending", "page-delivered"]


async def test_a_storm_list_is_plain_text_in_any_letters(mail, position):
    mailbox, table = await mail("none")
    desk = position(table, pagers=PAGERS)
    desk.do("mode storm", "new TREE 1 Peña St", "notify #1 ppl", "sendlist")
    await desk.pump()
    assert mailbox.messages[0].get_content().startswith("Storm list for PPL: 2026-000001, Tree")
    assert "1 Peña St" in mailbox.messages[0].get_content()


async def test_each_address_of_a_row_fares_by_itself(mail, position):
    mailbox, table = await mail("none")
    mailbox.refusals = {"gone@example.org": "550 No such user", "full@example.org": "451 Later"}
    rows = 'for,kind,address\n50,email,"gone@example.org, full@example.org; ok@example.org"'
    desk = position(table, pagers=rows)
    desk.do(*CALL)
    await desk.pump()
    await desk.pump(2)
    assert [each["To"] for each in mailbox.messages] == ["ok@example.org", "full@example.org"]
    assert "Station 50: the mail server refused the address" in desk.prompt("page-failed").text


@pytest.mark.parametrize(
    ("security", "change", "cause"),
    [
        ("starttls", ("s3cret", "s3cret-old"), "refused the user or the password (code 535)"),
        ("starttls", ("127.0.0.1", "localhost"), "certificate that is not trusted"),
        ("none", ('"none"', '"starttls"'), "does not offer STARTTLS"),
    ],
)
async def test_a_failure_says_why(mail, position, trust, caplog, security, change, cause):
    caplog.set_level(logging.DEBUG, "toneout")
    mailbox, table = await mail(security, LOGIN if security == "starttls" else "")
    desk = position("[paging]\ntries = 1\n" + table.replace(*change), pagers=PAGERS)
    desk.do(*CALL)
    await desk.pump()
    assert cause in desk.prompt("page-failed").text
    assert not mailbox.messages
    assert "s3cret" not in f"{desk.desk.store.read(0)}{caplog.text}{desk.link.settings}"


@pytest.mark.parametrize(
    ("keys", "complaint"),
    [
        (f'security = "none"\n{LOGIN}', "never sent in the clear"),
        ('password = "s3cret"', "both a user and a password"),
        ('user = "a"\npassword_env = "NO_SUCH_VARIABLE"', "is not set"),
        ('pasword = "s3cret"', "Did you mean password"),
    ],
)
def test_a_wrong_mail_table_is_found(keys, complaint):
    table = f'[paging.smtp]\nhost = "127.0.0.1"\nsender = "desk@example.org"\n{keys}'
    with pytest.raises(FileProblems, match=complaint) as raised:
        check_links(center_with_pagers("lancaster", table, PAGERS))
    assert "s3cret" not in str(raised.value)

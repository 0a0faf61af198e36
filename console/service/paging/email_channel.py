"""The `email` paging channel."""

import smtplib
import socket
import ssl
import time
from contextlib import closing, suppress
from email import policy
from email.message import EmailMessage
from email.utils import format_datetime

from console.service.http_client import trusted_certificates
from console.service.paging.cadpage import cadpage_body, on_one_line
from console.service.paging.channel import DeliveryError, PagingDestination, TextPage, TextPageKind
from console.service.paging.mail_server import MailSecurity, is_email_address

_FIRST_LASTING_CODE = 500
_GOODBYE_WAIT_S = 0.2
# Lines stay whole up to the limit of SMTP itself, since some receivers do not join them again.
_MAIL_POLICY = policy.SMTP.clone(max_line_length=998, cte_type="7bit")


class EmailChannel:
    """Hands each page to the center's mail server, for one address."""

    def __init__(self, destination: PagingDestination) -> None:
        if not is_email_address(destination.address):
            raise DeliveryError("write an address such as crew@example.org", lasting=True)
        if destination.mail_server is None:
            cause = "center.toml needs a [paging.smtp] table, which names the mail server"
            raise DeliveryError(cause, lasting=True)
        self._recipient = destination.address
        self._server = destination.mail_server
        self._timeout_s = destination.timeout_s

    def deliver(self, page: TextPage) -> None:
        """Send the page. A failure has the server's code but not its words, which may quote us."""
        try:
            self._send(self._compose(page))
        except smtplib.SMTPRecipientsRefused as error:
            [(code, _)] = error.recipients.values()
            raise _refusal("the address", code) from None
        except smtplib.SMTPAuthenticationError as error:
            raise _refusal("the user or the password", error.smtp_code) from None
        except smtplib.SMTPSenderRefused as error:
            raise _refusal("the sender, or wants a login", error.smtp_code) from None
        except smtplib.SMTPResponseException as error:
            raise _refusal("the page", error.smtp_code) from None
        except smtplib.SMTPNotSupportedError:
            raise DeliveryError("the mail server does not offer a login", lasting=True) from None
        except ssl.SSLCertVerificationError:
            raise DeliveryError("the mail server has a certificate that is not trusted") from None
        except ssl.SSLError:
            raise DeliveryError("TLS failed: check the mail server's port and security") from None
        except smtplib.SMTPException:
            raise DeliveryError("the mail server broke off, or stopped answering") from None
        except OSError:
            raise DeliveryError("the mail server cannot be reached") from None

    def _compose(self, page: TextPage) -> EmailMessage:
        """A message that is not for a crew is plain text, and the rest are in Cadpage's layout."""
        message = EmailMessage(_MAIL_POLICY)
        message["From"] = self._server.sender
        message["To"] = self._recipient
        message["Subject"] = on_one_line(page.title)
        message["Date"] = format_datetime(page.at)
        message["Message-ID"] = f"<{page.id}@{self._server.sender.partition('@')[2]}>"
        message["Auto-Submitted"] = "auto-generated"
        if page.kind is TextPageKind.MESSAGE and not page.units:
            message.set_content(page.text, cte=_encoding_for(page.text))
        else:
            body = cadpage_body(page, self._server.city)
            message.set_content(body, cte=_encoding_for(body))
        return message

    def _send(self, message: EmailMessage) -> None:
        server = self._server
        deadline = time.monotonic() + self._timeout_s
        with closing(self._connect()) as smtp:
            if server.security is MailSecurity.STARTTLS:
                smtp.ehlo_or_helo_if_needed()
                if not smtp.has_extn("starttls"):
                    raise DeliveryError("the mail server does not offer STARTTLS", lasting=True)
                smtp.starttls(context=trusted_certificates())
            if server.user:
                smtp.login(server.user, server.password_to_send)
            if time.monotonic() > deadline:  # another try has taken this one's place
                raise DeliveryError(f"no answer in {self._timeout_s:g} s")
            smtp.send_message(message, server.sender, [self._recipient])
            with suppress(OSError):  # the page is taken, whatever becomes of the goodbye
                if smtp.sock:
                    smtp.sock.settimeout(_GOODBYE_WAIT_S)
                smtp.quit()

    def _connect(self) -> smtplib.SMTP:
        host = self._server.host
        port = self._server.port_to_use
        own_name = socket.gethostname()  # smtplib would look it up, which can take seconds
        if self._server.security is MailSecurity.TLS:
            context = trusted_certificates()
            return smtplib.SMTP_SSL(host, port, own_name, timeout=self._timeout_s, context=context)
        return smtplib.SMTP(host, port, own_name, timeout=self._timeout_s)


def _encoding_for(body: str) -> str:
    longest_line = max(map(len, body.splitlines()), default=0)
    is_plain = body.isascii() and longest_line <= (_MAIL_POLICY.max_line_length or 0)
    return "7bit" if is_plain else "base64"


def _refusal(what: str, code: int) -> DeliveryError:
    cause = f"the mail server refused {what} (code {code})"
    return DeliveryError(cause, lasting=code >= _FIRST_LASTING_CODE)

import email
import email.policy
import re

from tests.browser.errands import choose_password
from tests.support.running import environment, manage, wait_for

START_OPTIONS = []


def test_the_link_creates_one_administrator_who_invites_a_clerk_by_mail(visit, office):
    administrator = visit().go(office.setup_link).look("first-administrator")
    choose_password(administrator.type("Your name", "The administrator").type("Your email", "admin@example.com"))
    administrator.press("Create the account").sees("No clerk yet")
    visit().go(office.setup_link).sees("This link no longer works")

    administrator.follow("Invite one").type("Name", "The clerk").type("Email address", "clerk@example.com")
    administrator.press("Send the invitation").sees("The clerk is invited")
    (mail,) = wait_for(office.mail)
    link = re.search(r"http\S+", email.message_from_string(mail, policy=email.policy.default).get_content())[0]
    choose_password(visit().go(link)).press("Save it and sign in").sees("To enter a paper filing")

    clerk = visit().go("/sign-in/").look("sign-in")
    assert clerk.main.get_by_role("button").all_inner_texts() == ["Sign in"]
    clerk.type("Email address", "clerk@example.com").type("Password", "a good long phrase").press("Sign in")
    assert f"sessionid{office.port}" in [cookie["name"] for cookie in clerk.page.context.cookies()]
    clerk.sees("What needs you today", "Crossings past an order’s deadline 7")

    administrator.go("/desk/").sees("No mail server is set", "No railroad officer yet").go("/people/invite/")
    administrator.tick("Railroad officer").tick("General manager").tick("Cane Belt")
    administrator.type("Name", "The first officer").type("Email address", "first@example.com").press(
        "Send the invitation"
    )
    administrator.follow("Deactivate").press("Deactivate").sees("No one can now sign for the Cane Belt")
    administrator.follow("Invite the successor").type("Name", "The next").type("Email address", "next@example.com")
    administrator.press("Send the invitation").sees("General manager", "Cane Belt")

    link = manage(environment(), "reset_sign_in", "admin@example.com", "--data", office.folder.root).strip()
    choose_password(visit().go(link)).press("Save it and sign in").sees("What needs you today")
    administrator.go("/people/").sees("Forgotten your password?")

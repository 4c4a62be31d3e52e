"""URL patterns of `commission.people`."""

from django.urls import path

from commission.people import administering, codes, signing_in, single_sign_on, staff_pages, tokens

urlpatterns = [
    path("sign-in/", signing_in.SignIn.as_view(), name="sign-in"),
    path("sign-in/demo/<int:pk>/", signing_in.demo_sign_in, name="demo-sign-in"),
    path("sign-in/demo/", signing_in.demo_switch, name="demo-switch"),
    path("sign-in/provider/", single_sign_on.begin, name="single-sign-on"),
    path("sign-in/provider/return/", single_sign_on.finish, name="single-sign-on-return"),
    path("sign-in/code/", codes.give_code, name="code"),
    path("sign-in/forgotten/", signing_in.forgotten_password, name="forgotten-password"),
    path("account/", signing_in.account_page, name="own-account"),
    path("authenticator/", codes.authenticator, name="authenticator"),
    path("sign-out/", signing_in.SignOut.as_view(), name="sign-out"),
    path("password/", signing_in.ChangePassword.as_view(), name="password"),
    path("tokens/", tokens.tokens_page, name="tokens"),
    path("tokens/<int:pk>/revoke/", tokens.RevokeToken.as_view(), name="revoke-token"),
    path("setup/<slug:token>/", signing_in.first_administrator, name="first-administrator"),
    path("invitation/<int:pk>/<slug:token>/", signing_in.accept_invitation, name="accept-invitation"),
    path("staff/", staff_pages.staff_page, name="staff"),
    path("staff/invite/", staff_pages.InviteStaff.as_view(), name="invite-staff"),
    path("staff/<int:pk>/remove/", staff_pages.RemoveStaff.as_view(), name="remove-staff"),
    path("staff/<int:pk>/link/", staff_pages.ResendInvitation.as_view(), name="resend-staff-invitation"),
    path("staff/officer/", staff_pages.AskForOfficer.as_view(), name="ask-for-officer"),
    path("staff/officer/<int:pk>/withdraw/", staff_pages.WithdrawRequest.as_view(), name="withdraw-officer-request"),
    path("people/requests/<int:pk>/", staff_pages.DecideRequest.as_view(), name="decide-officer-request"),
    path("people/", administering.People.as_view(), name="people"),
    path("people/invite/", administering.Invite.as_view(), name="invite"),
    path("people/<int:pk>/", administering.person_page, name="person"),
    path("people/<int:pk>/change/", administering.ChangePerson.as_view(), name="change-person"),
    path("people/<int:pk>/deactivate/", administering.Deactivate.as_view(), name="deactivate"),
    path("people/<int:pk>/link/", administering.InviteAgain.as_view(), name="invite-again"),
]

"""URL patterns of `correspondence`."""

from django.urls import URLPattern, include, path

from correspondence.views import letters, lists, messages, requests, service


def under(subject: str) -> list[URLPattern]:
    return [
        path("messages/", messages.Messages.as_view(), name=f"{subject}-messages"),
        path("messages/received/", messages.EnterLetter.as_view(), name=f"{subject}-letter"),
        path("note/", messages.MakeNote.as_view(), name=f"{subject}-note"),
        path("request/", requests.Ask.as_view(), name=f"{subject}-request"),
    ]


urlpatterns = [
    path("cases/<int:number>/", include(under("case"))),
    path("accidents/<int:pk>/", include(under("accident"))),
    path("plants/<int:tower>/", include(under("plant"))),
    path("cases/<int:number>/notices/", service.notices_page, name="case-notices"),
    path("messages/", lists.MessageList.as_view(), name="messages"),
    path("requests/", lists.RequestList.as_view(), name="requests"),
    path("requests/<int:pk>/", requests.request_page, name="request"),
    path("requests/<int:pk>/answer/", requests.Answer.as_view(), name="answer-request"),
    path("requests/<int:pk>/accept/", requests.Accept.as_view(), name="accept-answer"),
    path("requests/<int:pk>/again/", requests.AskAgain.as_view(), name="ask-again"),
    path("requests/<int:pk>/withdraw/", requests.Withdraw.as_view(), name="withdraw-request"),
    path("letters/", lists.LetterList.as_view(), name="letters"),
    path("letters/batch/", letters.PostLetters.as_view(), name="post-letters"),
    path("letters/batch.pdf", letters.batch_pdf, name="letters-pdf"),
    path("letters/<int:pk>/", letters.OneLetter.as_view(), name="letter"),
    path("letters/<int:pk>/letter.pdf", letters.letter_pdf, name="letter-pdf"),
]

"""URL patterns of `previews`."""

from django.urls import path

from previews import views

urlpatterns = [
    path("papers/<int:pk>/", views.PaperPage.as_view(), name="paper"),
    path("papers/<int:pk>/file/", views.PaperFile.as_view(), name="paper-file"),
    path("papers/<int:pk>/<int:number>.jpg", views.PagePicture.as_view(), name="paper-page"),
    path("papers/<int:pk>/<int:number>-small.jpg", views.PagePicture.as_view(is_thumbnail=True), name="thumbnail"),
]

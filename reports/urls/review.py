from django.urls import path

from reports.views import abandoning, history, home, procedures, records, review, validation

_ONE = "evaluations/<int:pk>/"

urlpatterns = [
    path("", home.home, name="home"),
    path(_ONE + "review/", review.review, name="review"),
    path(_ONE + "submit/", review.submit, name="submit"),
    path(_ONE + "withdraw/", review.withdraw, name="withdraw"),
    path(_ONE + "abandon/", abandoning.abandon, name="abandon"),
    path(_ONE + "return/", review.return_with_comment, name="return"),
    path(_ONE + "procedure/", procedures.choose, name="choose-procedure"),
    path(_ONE + "approve/", review.approve, name="approve"),
    path(_ONE + "revise/", review.revise, name="revise"),
    path(_ONE + "changes/", records.changes, name="changes"),
    path(_ONE + "snapshot.json", records.issued_snapshot, name="issued-snapshot"),
    path(_ONE + "history/", history.evaluation_history, name="history"),
    path("devices/<int:pk>/history/", history.device_history, name="device-history"),
    path("history/", history.lab_history, name="lab-history"),
    path("verify/", records.verify, name="verify"),
    path("validation/", validation.validation, name="validation"),
    path("validation/report.pdf", validation.validation_pdf, name="validation-pdf"),
]

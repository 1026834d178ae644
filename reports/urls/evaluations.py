from django.urls import path

from reports.views import evaluations, modules, results

_ONE = "evaluations/<int:pk>/"

urlpatterns = [
    path("evaluations/", evaluations.evaluations, name="evaluations"),
    path(
        "devices/<int:device_pk>/evaluations/new/",
        evaluations.new_evaluation,
        name="new-evaluation",
    ),
    path(_ONE, results.results, name="results"),
    path(_ONE + "results/<slug:key>/rows/", results.all_rows, name="all-rows"),
    path(_ONE + "results/<slug:key>/rows/<int:number>/", results.row_result, name="row-result"),
    path(_ONE + "settings/", evaluations.edit_evaluation, name="edit-evaluation"),
    path(_ONE + "simultaneous/", evaluations.simultaneous, name="simultaneous"),
    path(_ONE + "modules/", modules.modules, name="modules"),
    path(_ONE + "modules/add/", modules.add, name="add-module"),
    path(_ONE + "modules/<int:module_pk>/", modules.change, name="change-module"),
    path(_ONE + "modules/<int:module_pk>/delete/", modules.remove, name="remove-module"),
    path(_ONE + "delete/", evaluations.delete_evaluation, name="delete-evaluation"),
]

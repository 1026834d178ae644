from django.urls import path

from reports.views import accounts, people, second_factors, signing_in, single_sign_on, tokens

urlpatterns = [
    path("setup/<slug:token>/", accounts.setup, name="setup"),
    path("sign-in/", signing_in.sign_in, name="sign-in"),
    path("sign-in/second-factor/", signing_in.second_step, name="second-step"),
    path("sign-in/provider/", single_sign_on.provider_sign_in, name="provider-sign-in"),
    path("sign-in/provider/return/", single_sign_on.provider_return, name="provider-return"),
    path("sign-out/", signing_in.sign_out, name="sign-out"),
    path("unsent/", accounts.unsent, name="unsent"),
    path("account/", accounts.account, name="account"),
    path("account/provider/", single_sign_on.provider_connect, name="provider-connect"),
    path("account/second-factor/", second_factors.second_factor, name="second-factor"),
    path("account/second-factor/app/", second_factors.add_app, name="add-app"),
    path("account/second-factor/passkey/", second_factors.add_passkey, name="add-passkey"),
    path("account/second-factor/remove/", second_factors.remove_factor, name="remove-factor"),
    path("account/second-factor/codes/", second_factors.recovery_codes, name="recovery-codes"),
    path("account/tokens/", tokens.tokens, name="tokens"),
    path("account/tokens/<int:pk>/revoke/", tokens.revoke_token, name="revoke-token"),
    path("people/", people.people, name="people"),
    path("people/sign-in-policy/", people.sign_in_policy, name="sign-in-policy"),
    path("people/new/", people.edit_person, name="new-person"),
    path("people/<int:pk>/", people.edit_person, name="edit-person"),
]

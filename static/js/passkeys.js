// <button data-passkey="create|get"> asks the browser for a passkey, and sends its form with it.
{
  const button = document.querySelector("[data-passkey]");
  const { form } = button;
  const fault = document.getElementById("passkey-fault");
  const options = JSON.parse(document.getElementById("passkey-options").textContent);
  const isNumeric = /^[\d.]+$|:/.test(location.hostname);
  form.elements.credential.value = ""; // An answer is good for one challenge.

  const say = (text) => Object.assign(fault, { textContent: text, hidden: false });

  button.addEventListener("click", async (event) => {
    if (button.dataset.passkey === "get" && form.elements.code.value) return;
    event.preventDefault();
    if (isNumeric || !webauthnJSON.supported()) {
      say("Passkeys need an address with a name and https, or http://localhost.");
    } else if (form.reportValidity()) {
      try {
        const answer = await webauthnJSON[button.dataset.passkey](options);
        form.elements.credential.value = JSON.stringify(answer);
        form.submit();
      } catch (error) {
        say(`The browser gave no passkey. ${error.message}`);
      }
    }
  });
}

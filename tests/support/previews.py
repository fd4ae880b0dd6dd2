"""Answering the preview that the window shows of a table."""


def previewed(desk, summary):
    """Accept a table's preview, once it says this."""

    def answer(dialog):
        desk.until(dialog.accept_button.isEnabled)
        assert summary in dialog.summary.text()
        dialog.accept_button.click()

    return answer

"""What every reader of users' files needs: the size limit, text decoding and guarded workbooks."""

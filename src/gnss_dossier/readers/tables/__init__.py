"""Tables in text files and workbooks. Every row and column is read, shown as unread, or refused."""

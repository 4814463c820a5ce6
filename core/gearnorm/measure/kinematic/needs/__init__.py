"""What a record must show: how to plan one, and the doubts where one falls short."""

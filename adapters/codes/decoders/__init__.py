"""Each decoder proposes a codeword for every word. `decode` checks the proposals."""

